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

# Leaves out temporary paths, and names options as arguments outside the quotes that hold the caller's own text.
translate <- function(text) {
  text <- sub("^standard input: ", "", text)
  text <- gsub(paste0("\\Q", tempdir(), "\\E.lindisc-\\w+-"), "", text, perl = TRUE)
  skipped_quote <- "(?<!\\w)'[^']*'(?!\\w)(*SKIP)(*FAIL)"
  option <- "(?<![\\w=-])--[a-z][a-z-]+( yes\\b| no\\b)?"
  options <- gregexpr(paste0(skipped_quote, "|", option), text, perl = TRUE)
  regmatches(text, options) <- lapply(regmatches(text, options), function(found) {
    names <- chartr("-", "_", substring(found, 3))
    sub(" no$", " = FALSE", sub(" yes$", " = TRUE", names))
  })
  text
}

# An error's message. A fault in the caller's data is named by its row and column there.
explain <- function(event, labels) {
  if (!identical(event[["input"]], "standard input")) {
    return(translate(event[["message"]]))
  }
  cause <- translate(event[["cause"]])
  if (is.null(event[["row"]])) cause else paste0(place(labels, event[["row"]], event[["column"]]), ": ", cause)
}

note <- function(text) {
  message(sub("^warning: ", "", translate(text)))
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
