# Tables as the command's input. Their labels are known here, so it is told where they are.
#
# Each function gives the input, and a function `restore` that puts the rounded figures back, which come row by row.

csv_reading <- c("--separator=comma", "--decimal=point", "--encoding=utf-8")

table_input <- function(table, value, dimensions) {
  if (!is.null(value)) {
    return(long_table(as_units(table), value, dimensions))
  }
  if (!is.null(dimensions)) {
    refuse("dimensions is for a long table; name its column of values with value")
  }
  if (is.data.frame(table)) {
    return(wide_table(table))
  }
  if (!is.numeric(table)) {
    refuse("expected a table, an array or a vector of numbers, or a data frame, not ", class(table)[1])
  }
  if (inherits(table, "ftable")) flat_table(table) else array_table(table)
}

array_table <- function(table) {
  if (length(dim(table)) == 2) two_way_table(table) else many_way_table(table)
}

quote_labels <- function(labels) {
  paste0("\"", gsub("\"", "\"\"", as_utf8(as.character(labels)), fixed = TRUE), "\"", recycle0 = TRUE)
}

# A missing or a blank label is a category. In a file it would repeat the one before, or mark a total.
filled <- function(labels) {
  text <- as.character(labels)
  ifelse(is.na(text), "(missing)", ifelse(nzchar(trimws(text)), text, "(blank)"))
}

# `stubs` is a list of the columns of labels, and `header` has a name for each column, or is NULL.
csv_input <- function(header, stubs, texts, reading, labels) {
  lines <- join_rows(cbind(do.call(cbind, lapply(lapply(stubs, filled), quote_labels)), texts), ",")
  header_lines <- if (!is.null(header)) paste(quote_labels(header), collapse = ",")
  reading <- c(csv_reading, sprintf("--header-rows=%d", length(header_lines)), reading)
  c(text_input(c(header_lines, lines), reading = reading, labels = labels), size = length(texts))
}

grid_input <- function(figures, stubs, corner) {
  labels <- labels_of(figures)
  header <- if (!is.null(colnames(figures))) c(corner, filled(colnames(figures)))
  csv_input(header, stubs, to_texts(figures, labels), sprintf("--label-columns=%d", length(stubs)), labels)
}

# Row names that are text, and the columns that are not numeric, are the labels.
wide_table <- function(frame) {
  is_figure <- vapply(frame, is.numeric, NA)
  if (!any(is_figure)) {
    refuse("the table has no column of numbers")
  }
  row_names <- attr(frame, "row.names")
  stubs <- c(if (is.character(row_names)) list(row_names), as.list(frame)[!is_figure])
  is_first_label <- seq_along(frame) == 1 & !is.character(row_names)
  is_leading_factor <- vapply(frame, is.factor, NA) & cumsum(is_figure) == 0
  for (j in which(!is_figure & !is_first_label & !is_leading_factor)) {
    require_labels(as.character(frame[[j]]), labels_of(frame), j)
  }
  corner <- c(rep("", length(stubs) - sum(!is_figure)), names(frame)[!is_figure])
  figures <- structure(as.list(frame)[is_figure], class = "data.frame", row.names = row_names)
  restore <- function(rounded) {
    columns <- matrix(rounded, nrow(frame), byrow = TRUE)
    for (k in seq_along(figures)) {
      frame[[which(is_figure)[k]]] <- fill(figures[[k]], columns[, k])
    }
    frame
  }
  list(input = grid_input(figures, stubs, corner), restore = restore)
}

# One stray text makes R read a whole column of figures as text. As labels, they would stay unrounded.
require_labels <- function(column, labels, at) {
  is_figure <- grepl("^[-+<>]?[0-9 .,']+[%*]?$", column)
  if (isTRUE(mean(is_figure) >= 0.5)) {
    row <- which.min(grepl("^ *[0-9]+ *$", column))
    refuse(
      place(labels, row, at), ": '", column[row], "' is text, in a column that looks like figures; ",
      "convert the column to numbers, or if it holds labels, make it a factor before the figures"
    )
  }
}

two_way_table <- function(table) {
  stubs <- if (!is.null(rownames(table))) list(rownames(table))
  corner <- rep(c(names(dimnames(table)), "")[1], length(stubs))
  restore <- function(rounded) fill(table, matrix(rounded, nrow(table), byrow = TRUE))
  list(input = grid_input(table, stubs, corner), restore = restore)
}

# One cell a row, with its value last.
cells_input <- function(stubs, value, values, rows) {
  header <- as_utf8(c(names(stubs), value))
  texts <- to_texts(list2DF(list(values)), list(rows = rows, columns = value))
  reading <- paste0(c(rep("--dimensions=", length(stubs)), "--value="), header)
  csv_input(header, stubs, texts, reading, list(rows = rows, columns = header))
}

long_table <- function(frame, value, dimensions) {
  require_option("value", value)
  dimensions <- if (is.null(dimensions)) setdiff(names(frame), value) else dimensions
  unknown <- setdiff(c(dimensions, value), names(frame))
  if (length(unknown) > 0) {
    refuse("there is no column '", unknown[1], "'; the columns are ", toString(names(frame)))
  }
  if (length(dimensions) == 0) {
    refuse("there is no column of labels beside '", value, "'")
  }
  restore <- function(rounded) {
    frame[[value]] <- fill(frame[[value]], rounded)
    frame
  }
  list(input = cells_input(as.list(frame)[dimensions], value, frame[[value]], labels_of(frame)$rows), restore = restore)
}

# The cells go with the last dimension changing fastest, as a file would list them.
many_way_table <- function(table) {
  sides <- dimnames(provideDimnames(as.array(table), base = list(as.character(seq_along(table)))))
  given <- if (is.null(names(sides))) character(length(sides)) else names(sides)
  names(sides) <- make.unique(c("value", ifelse(nzchar(given), given, paste("dimension", seq_along(sides)))))[-1]
  stubs <- rev(expand.grid(rev(sides), stringsAsFactors = FALSE))
  order <- as.vector(aperm(array(seq_along(table), lengths(sides))))
  cells <- do.call(paste, c(unname(stubs), sep = ", "))
  restore <- function(rounded) fill(table, replace(rounded, order, rounded))
  list(input = cells_input(stubs, "value", to_text(table)[order], cells), restore = restore)
}

flat_table <- function(table) {
  inner <- array_table(as.table(table))
  restore <- function(rounded) {
    fill(table, stats::ftable(inner$restore(rounded), row.vars = seq_along(attr(table, "row.vars"))))
  }
  list(input = inner$input, restore = restore)
}

# The given vector or array with new figures. Integers stay integers if they can.
fill <- function(given, figures) {
  figures <- as.vector(figures)
  are_integers <- is.integer(given) && all(figures == round(figures) & abs(figures) <= .Machine$integer.max)
  attr(given, "exact") <- NULL
  given[] <- if (are_integers) as.integer(figures) else figures
  given
}

# From a vector of parents that is named by the children, a data frame with those two columns, or a file.
hierarchy_input <- function(parents) {
  if (is_path(parents) && is.null(names(parents))) {
    return(as_input(path = parents))
  }
  pairs <- if (is.data.frame(parents)) parents else list(names(parents), unlist(parents))
  if (length(pairs) != 2 || length(pairs[[1]]) != length(pairs[[2]])) {
    refuse("a hierarchy is a vector of parents that is named by the children, or a data frame of children and parents")
  }
  parent_cells <- ifelse(is.na(pairs[[2]]), "", quote_labels(pairs[[2]]))
  text_input(c("child,parent", paste(quote_labels(pairs[[1]]), parent_cells, sep = ",")))
}
