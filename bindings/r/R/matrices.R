# Matrices and vectors as the command's input.

# Doubles go in binary, and all else as text that has one reading.
matrix_input <- function(x, flat_is_column = FALSE, as_text = FALSE) {
  if (is_path(x)) {
    return(as_input(path = x))
  }
  if (inherits(x, "sparseMatrix")) {
    return(text_input(matrix_market(x)))
  }
  x <- as_entries(x, flat_is_column)
  parts <- if (is.data.frame(x)) x else list(x)
  if (as_text || any(vapply(parts, needs_text, NA))) {
    return(text_input(matrix_json(x)))
  }
  doubles <- as.matrix(x)
  write <- function(connection) {
    write_npy_header(connection, "'<f8'", dim(doubles))
    write_doubles(doubles, connection)
  }
  as_input(write, reading = "--floats=decimal", labels = labels_of(doubles))
}

# A data frame, or a matrix that keeps any exact fractions.
as_entries <- function(x, flat_is_column = FALSE) {
  if (inherits(x, "Matrix")) {
    return(as.matrix(x))
  }
  if (is.data.frame(x)) {
    return(x)
  }
  if (is.list(x)) {
    return(from_rows(x))
  }
  if (!is.atomic(x) || is.null(x) || length(dim(x)) > 2) {
    refuse("expected a matrix, a vector or a data frame, not ", class(x)[1])
  }
  if (is.matrix(x)) x else from_vector(x, flat_is_column)
}

from_vector <- function(x, flat_is_column) {
  values <- if (needs_text(x)) to_text(x) else as.vector(x)
  if (flat_is_column) matrix(values, dimnames = list(names(x))) else matrix(values, 1, dimnames = list(NULL, names(x)))
}

from_rows <- function(rows) {
  if (!is.null(dim(rows)) || !all(vapply(rows, is.atomic, NA))) {
    refuse("a list must hold a vector for each row")
  }
  odd <- which(lengths(rows) != lengths(rows)[1])[1]
  if (!is.na(odd)) {
    refuse("row ", odd, " has a length of ", length(rows[[odd]]), ", but row 1 has ", length(rows[[1]]))
  }
  matrix(as.character(unlist(lapply(rows, to_text))), length(rows), byrow = TRUE)
}

# One line, as a batch has them.
matrix_json <- function(x) {
  entries <- as_entries(x)
  texts <- to_texts(entries, labels_of(entries))
  paste0("[", paste0("[\"", join_rows(texts, "\",\""), "\"]", collapse = ",", recycle0 = TRUE), "]")
}

join_rows <- function(texts, separator) {
  do.call(paste, c(lapply(seq_len(ncol(texts)), function(j) texts[, j]), sep = separator))
}

# Matrix may store half of a symmetric matrix, or leave out a diagonal of ones. Its sums with a zero matrix do neither.
matrix_market <- function(x) {
  general <- x + Matrix::sparseMatrix(integer(), integer(), x = numeric(), dims = dim(x))
  entries <- Matrix::mat2triplet(general)
  texts <- to_text(entries$x)
  bad <- which(!is.finite(entries$x))[1]
  if (!is.na(bad)) {
    refuse(place(labels_of(x), entries$i[bad], entries$j[bad]), ": ", why_no_number(texts[bad]))
  }
  sizes <- sprintf("%d %d %d", nrow(x), ncol(x), length(texts))
  c("%%MatrixMarket matrix coordinate real general", sizes, sprintf("%d %d %s", entries$i, entries$j, texts))
}
