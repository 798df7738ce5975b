skip_without_command <- function() {
  tryCatch(lindisc::ld_command(), lindisc_not_installed = function(error) testthat::skip("Needs the command."))
}

command_json <- function(...) {
  jsonlite::fromJSON(system2(lindisc::ld_command(), shQuote(c(..., "--json")), stdout = TRUE, stderr = FALSE))
}

exact <- function(x) attr(x, "exact")

expect_refusal <- function(call, text) testthat::expect_error(call, text, fixed = TRUE, class = "lindisc_error")

# Runs a script in an R of its own.
start_r <- function(script, ...) {
  libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
  env <- c("current", R_LIBS = libraries, R_TESTS = "", LINDISC = lindisc::ld_command(), ...)
  file <- tempfile()
  writeLines(c("library(lindisc)", script), file, useBytes = TRUE)
  processx::process$new(file.path(R.home("bin"), "Rscript"), file, stdout = "|", stderr = "2>&1", env = env)
}
