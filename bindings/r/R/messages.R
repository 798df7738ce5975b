# What the command says beside its answer, in R's terms.

refuse <- function(..., class = character()) {
  stop(errorCondition(paste0(...), class = c(class, "lindisc_error")))
}

# What the caller calls the rows and the columns of an input, if anything.
labels_of <- function(x) {
  list(rows = if (is.data.frame(x)) attr(x, "row.names") else rownames(x), columns = colnames(x))
}

place <- function(labels, row, column) {
  row_label <- labels$rows[row]
  sprintf(
    "row %d%s, column %s", row,
    if (is.null(row_label) || row_label %in% row) "" else sprintf(" ('%s')", row_label),
    if (is.null(labels$columns)) column else sprintf("'%s'", labels$columns[column])
  )
}

# The start of a pattern that passes over the quotes that hold the caller's own text.
skipped_quote <- "(?<!\\w)'[^']*'(?!\\w)(*SKIP)(*FAIL)"

# Leaves out temporary paths, and names options as arguments outside the quotes that hold the caller's own text.
translate <- function(text) {
  text <- sub("^standard input: ", "", text)
  text <- gsub(paste0("\\Q", tempdir(), "\\E.lindisc-\\w+-"), "", text, perl = TRUE)
  option <- "(?<![\\w=-])--[a-z][a-z-]+( yes\\b| no\\b)?"
  options <- gregexpr(paste0(skipped_quote, "|", option), text, perl = TRUE)
  regmatches(text, options) <- lapply(regmatches(text, options), function(found) {
    names <- chartr("-", "_", substring(found, 3))
    sub(" no$", " = FALSE", sub(" yes$", " = TRUE", names))
  })
  text
}

reword <- function(text, pattern, replacement) {
  gsub(paste0(skipped_quote, "|", pattern), replacement, text, perl = TRUE)
}

# Arguments such as `columns` and `range` are everyday words too, so they are shown in backticks or with their value.
translate_table <- function(text) {
  text <- reword(text, "--(totals|decimal|separator) (recompute|point|comma|semicolon)\\b", "\\1 = \"\\2\"")
  text <- reword(text, "--(header-rows|label-columns|base) (N\\b|\\d+)", "--\\1 = \\2")
  translate(reword(text, "--(columns|range|value|dimensions|sheet|output)\\b", "`\\1`"))
}

# The messages about a table in memory. It has no range, so its advice names only what this caller can give.
# `chooser` is the argument that says which columns to round, if the table has a choice of them.
table_wording <- function(chooser = NULL, has_header = TRUE) {
  advice <- paste0(sprintf("name the columns to round in %s, or ", chooser), "pass only the part that is to be rounded")
  function(text) {
    if (!has_header) {
      text <- gsub("(column )?'V([0-9]+)'", "column \\2", text)
    }
    text <- reword(text, "name what to round with --columns or --range", advice)
    text <- reword(text, "--columns or --range names what to round", advice)
    text <- reword(text, "to rows with --label-columns", "to rows that have labels")
    translate_table(reword(text, "\\bno\\. (\\d+)(?: of \\d+\\b)?", "\\1"))
  }
}

# An error's message. A fault in the caller's data is named by its row and column there.
explain <- function(event, labels, wording = translate) {
  if (!identical(event[["input"]], "standard input")) {
    return(wording(event[["message"]]))
  }
  cause <- wording(event[["cause"]])
  if (is.null(event[["row"]])) cause else paste0(place(labels, event[["row"]], event[["column"]]), ": ", cause)
}

note <- function(text, wording = translate) {
  message(sub("^warning: ", "", wording(text)))
}

# `progress` is TRUE for a line on the console, or a function.
report <- function(event, progress) {
  state <- as_result(event[names(event) != "event"])
  if (is.function(progress)) {
    progress(state)
  } else {
    line <- sprintf("%.0f s: between about %.4g and %.4g", state$seconds, state$lower, state$upper)
    cat(sprintf("\r%-60s", line), file = stderr())
  }
}
