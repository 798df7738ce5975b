skip_without_command()

root <- Sys.getenv("LINDISC_ROOT", "../../../..")
skip_if_not(dir.exists(file.path(root, "docs")), "Needs the manual; name the project's folder in LINDISC_ROOT.")

# The lines of a page's R blocks. Those that start with #> are what the code prints.
r_lines <- function(page) {
  lines <- readLines(page, encoding = "UTF-8")
  is_fence <- startsWith(lines, "```")
  last_fence <- c("", lines[is_fence])[cumsum(is_fence) + 1]
  lines[last_fence == "```r" & !is_fence]
}

squeeze <- function(lines) gsub(" +", " ", trimws(lines))

pages <- normalizePath(c(file.path(root, "README.md"), Sys.glob(file.path(root, "docs", "*.md"))))
for (page in Filter(function(page) length(r_lines(page)) > 0, pages)) {
  test_that(paste(basename(page), "prints what it shows"), {
    folder <- tempfile()
    dir.create(folder)
    file.copy(file.path(root, "examples"), folder, recursive = TRUE)
    lines <- r_lines(page)
    before <- setwd(folder)
    on.exit(setwd(before))
    printed <- utils::capture.output(source(exprs = parse(text = lines), local = new.env(), print.eval = TRUE))
    expect_identical(squeeze(printed), squeeze(substring(lines[startsWith(lines, "#>")], 3)))
  })
}
