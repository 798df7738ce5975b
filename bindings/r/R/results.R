# The command's JSON as a list that prints well.

# These hold the caller's own text, which may look like a number.
text_keys <- c("name", "stratum", "assignment", "domain")

# The keys inside these are names of things, and stay as they are.
dictionary_keys <- c("bounds", "x", "means", "standardisedDifferences", "keptSums")

# As much of a vector or a table as a result prints.
shown_items <- 8

# `values` is left out, since `frame` has them.
as_result <- function(answer, frame = NULL) {
  elements <- as_record(answer[names(answer) != "values"])
  elements$frame <- if (inherits(frame, "data.table")) own_data_table(frame) else frame
  structure(elements, class = "lindisc_result")
}

# A data.table is changed in place, so it must share no column with the caller's. Its order may no longer hold.
own_data_table <- function(frame) {
  copy <- data.table::copy(frame)
  data.table::setindex(copy, NULL)
  data.table::setkey(copy, NULL)
  copy
}

as_record <- function(object) {
  elements <- Map(from_json, object, names(object))
  names(elements) <- gsub("([A-Z])", "_\\L\\1", names(object), perl = TRUE)
  elements
}

from_json <- function(value, key) {
  if (length(value) == 0) {
    return(if (is.null(value)) NA else value)
  }
  if (!is.null(names(value)) && !(key %in% dictionary_keys)) {
    return(as_record(value))
  }
  if (is.list(value[[1]])) {
    return(if (is.null(names(value[[1]]))) as_exact(do.call(rbind, lapply(value, unlist))) else as_frame(value))
  }
  if (key %in% text_keys) as_vector(value) else as_exact(as_vector(value))
}

as_vector <- function(items) {
  values <- unlist(items)
  if (length(values) == length(items)) values else unlist(replace(items, lengths(items) == 0, NA))
}

as_exact <- function(values) {
  is_exact <- is.character(values) && all(grepl(number_pattern, values, perl = TRUE))
  if (is_exact) with_exact(values) else values
}

# A row for each object. A dictionary in them becomes a matrix in one column.
as_frame <- function(objects) {
  frame <- data.frame(row.names = seq_along(objects))
  for (key in names(objects[[1]])) {
    items <- lapply(objects, `[[`, key)
    frame[[key]] <- if (key %in% dictionary_keys) do.call(rbind, lapply(items, as_vector)) else from_json(items, key)
  }
  names(frame) <- names(as_record(objects[[1]]))
  frame
}

# With a list's partial matching, `radius` would give `radius_squared`.
`$.lindisc_result` <- function(x, name) {
  x[[name]]
}

print.lindisc_result <- function(x, ...) {
  is_table <- vapply(x, is.data.frame, NA) & names(x) != "frame"
  cat(paste(format(names(x)[!is_table]), vapply(x[!is_table], describe, ""), sep = "  "), sep = "\n")
  for (name in names(x)[is_table]) {
    cat(name, "\n", sep = "")
    # Estimates are the answer itself, so every domain is shown.
    shown <- if (name == "estimates") nrow(x[[name]]) else shown_items
    print(utils::head(x[[name]], shown), digits = 4, row.names = FALSE)
    if (nrow(x[[name]]) > shown) {
      cat(" and", nrow(x[[name]]) - shown, "more\n")
    }
  }
  invisible(x)
}

describe <- function(value) {
  if (!is.null(dim(value))) {
    return(sprintf("<%s, %s>", class(value)[1], paste(dim(value), collapse = " x ")))
  }
  if (is.list(value)) {
    return(sprintf("<list of %s>", paste(names(value), collapse = ", ")))
  }
  first <- utils::head(value, shown_items)
  items <- if (has_exact(value)) utils::head(attr(value, "exact"), shown_items) else as.character(first)
  named <- if (is.null(names(value))) items else paste(names(first), "=", items)
  paste(c(named, sprintf("... (%d in all)", length(value))[length(value) > shown_items]), collapse = ", ")
}
