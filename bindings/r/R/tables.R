# Tables as the command's input. Their labels are known here, so it is told where they are.
#
# Each function gives the input, and a function `restore` that puts the rounded figures back, which come row by row.
# A cell that is copied comes as NA.

csv_reading <- c("--separator=comma", "--decimal=point", "--encoding=utf-8")

# A missing value where there are no row labels. A row of empty cells would be a blank line, which is skipped.
unlabelled_gap <- "NA"

table_input <- function(table, value, dimensions, columns) {
  if (!is.null(value)) {
    if (!is.null(columns)) {
      refuse("`columns` and `value` each say what to round; give only one")
    }
    return(long_table(as_units(table), value, dimensions))
  }
  if (!is.null(dimensions)) {
    refuse("dimensions is for a long table; name its column of values with value")
  }
  if (is.data.frame(table)) {
    return(wide_table(table, columns))
  }
  if (!is.numeric(table) && !is.character(table)) {
    refuse("expected a table, an array or a vector of numbers, a data frame or a path, not ", class(table)[1])
  }
  if (inherits(table, "ftable")) flat_table(table, columns) else array_table(table, columns)
}

array_table <- function(table, columns) {
  if (length(dim(table)) == 2) {
    return(two_way_table(table, columns))
  }
  if (!is.null(columns)) {
    refuse("`columns` is for a table of rows and columns; pass only the part that is to be rounded")
  }
  many_way_table(table)
}

# The places of the columns that are given by their names or their places. NULL stands for no choice.
choose_columns <- function(table, columns) {
  if (is.null(columns)) {
    return(NULL)
  }
  require_columns("columns", columns)
  known <- if (is.numeric(columns) || is.null(colnames(table))) seq_len(ncol(table)) else colnames(table)
  require_known(columns, known)
  which(known %in% columns)
}

require_columns <- function(name, columns) {
  if (length(columns) == 0 || !is.atomic(columns) || anyNA(columns) || is.logical(columns)) {
    refuse("`", name, "` takes the names of one or more columns, in quotes")
  }
}

require_known <- function(columns, known) {
  unknown <- setdiff(columns, known)
  if (length(unknown) > 0) {
    refuse("there is no column '", unknown[1], "'; the columns are ", toString(known))
  }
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
csv_input <- function(header, stubs, texts, reading, labels, wording) {
  lines <- join_rows(cbind(do.call(cbind, lapply(lapply(stubs, filled), quote_labels)), texts), ",")
  header_lines <- if (!is.null(header)) paste(quote_labels(header), collapse = ",")
  reading <- c(csv_reading, sprintf("--header-rows=%d", length(header_lines)), reading)
  c(text_input(c(header_lines, lines), reading = reading, labels = labels, wording = wording), size = length(texts))
}

# With no header, the command calls the columns V1, V2 and so on.
grid_input <- function(figures, stubs, corner, chosen) {
  labels <- labels_of(figures)
  has_header <- !is.null(colnames(figures))
  names <- if (has_header) filled(colnames(figures)) else paste0("V", seq_len(ncol(figures)))
  reading <- c(sprintf("--label-columns=%d", length(stubs)), sprintf("--columns=%s", as_utf8(names[chosen])))
  cells <- to_cells(figures, labels, if (length(stubs) == 0) unlabelled_gap else "", chosen)
  csv_input(if (has_header) c(corner, names), stubs, cells, reading, labels, table_wording("`columns`", has_header))
}

# The rounded cells as a matrix. The command finds a column by its name, whatever its case and its spaces.
rounded_grid <- function(rounded, figures, chosen) {
  grid <- matrix(rounded, nrow(figures), byrow = TRUE)
  strays <- setdiff(which(colSums(!is.na(grid)) > 0), chosen)
  if (!is.null(chosen) && length(strays) > 0) {
    refuse("the column '", colnames(figures)[strays[1]], "' is named too much like one in `columns`; rename it")
  }
  grid
}

# Row names that are text, and the columns that are not figures, are the labels.
wide_table <- function(frame, columns) {
  chosen <- choose_columns(frame, columns)
  row_names <- attr(frame, "row.names")
  named_rows <- if (is.character(row_names)) list(row_names)
  is_figure <- figure_columns(frame, named_rows, chosen)
  if (!any(is_figure)) {
    refuse("the table has no column of numbers; if they are held as text, name them in `columns`")
  }
  stubs <- c(named_rows, as.list(frame)[!is_figure])
  corner <- c(rep("", length(named_rows)), names(frame)[!is_figure])
  figures <- structure(as.list(frame)[is_figure], class = "data.frame", row.names = row_names)
  chosen <- if (!is.null(chosen)) match(chosen, which(is_figure))
  restore <- function(rounded) {
    grid <- rounded_grid(rounded, figures, chosen)
    for (k in seq_along(figures)) {
      frame[[which(is_figure)[k]]] <- fill(figures[[k]], grid[, k])
    }
    frame
  }
  list(input = grid_input(figures, stubs, corner, chosen), restore = restore)
}

# Whether each column holds figures. One mark makes R read a whole column of them as text.
figure_columns <- function(frame, stubs, chosen) {
  is_figure <- vapply(frame, is.numeric, NA) | seq_along(frame) %in% chosen
  for (j in which(!is_figure)) {
    follows_figures <- any(is_figure[seq_len(j)])

    # Ages such as <1, 1, 2 look like figures with a mark. They are labels if the rows need them to be told apart.
    is_figure[j] <- is_marked(frame[[j]]) && (follows_figures || tell_apart(stubs))
    if (!is_figure[j]) {
      if (is.null(chosen)) {
        check_labels(frame, j, is_first = j == 1 && length(stubs) == 0, follows_figures)
      }
      stubs <- c(stubs, list(frame[[j]]))
    }
  }
  is_figure
}

tell_apart <- function(stubs) {
  length(stubs) > 0 && !anyDuplicated(do.call(cbind, lapply(stubs, filled)))
}

check_labels <- function(frame, j, is_first, follows_figures) {
  if (is_first && has_marked_numbers(frame[[j]])) {
    message(
      "took the first column, '", names(frame)[j], "', as labels, so its numbers are not rounded; if it holds ",
      "figures, name it in `columns` with the others to round, and if not, make it a factor"
    )
  }
  if (!is_first && (follows_figures || !is.factor(frame[[j]]))) {
    require_labels(as.character(frame[[j]]), labels_of(frame), j)
  }
}

two_way_table <- function(table, columns) {
  chosen <- choose_columns(table, columns)
  stubs <- if (!is.null(rownames(table))) list(rownames(table))
  corner <- rep(c(names(dimnames(table)), "")[1], length(stubs))
  restore <- function(rounded) fill(table, rounded_grid(rounded, table, chosen))
  list(input = grid_input(table, stubs, corner, chosen), restore = restore)
}

# One cell a row, with its measures last. Both `stubs` and `measures` are named lists of columns.
cells_input <- function(stubs, measures, rows) {
  header <- as_utf8(c(names(stubs), names(measures)))
  texts <- to_cells(list2DF(measures), list(rows = rows, columns = names(measures)))
  reading <- paste0(rep(c("--dimensions=", "--value="), c(length(stubs), length(measures))), header)
  wording <- table_wording(if (length(measures) > 1) "`value`")
  csv_input(header, stubs, texts, reading, list(rows = rows, columns = header), wording)
}

long_table <- function(frame, value, dimensions) {
  require_columns("value", value)
  dimensions <- if (is.null(dimensions)) setdiff(names(frame), value) else dimensions
  require_known(c(dimensions, value), names(frame))
  if (length(dimensions) == 0) {
    refuse("there is no column of labels beside '", value[1], "'")
  }

  # In the frame's order, so that the order in which they are named does not change the answer.
  measures <- as.list(frame)[intersect(names(frame), value)]
  restore <- function(rounded) {
    grid <- matrix(rounded, nrow(frame), byrow = TRUE)
    for (k in seq_along(measures)) {
      frame[[names(measures)[k]]] <- fill(measures[[k]], grid[, k])
    }
    frame
  }
  list(input = cells_input(as.list(frame)[dimensions], measures, labels_of(frame)$rows), restore = restore)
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
  list(input = cells_input(stubs, list(value = to_text(table)[order]), cells), restore = restore)
}

flat_table <- function(table, columns) {
  inner <- array_table(as.table(table), columns)
  restore <- function(rounded) {
    fill(table, stats::ftable(inner$restore(rounded), row.vars = seq_along(attr(table, "row.vars"))))
  }
  list(input = inner$input, restore = restore)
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
