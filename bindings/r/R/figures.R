# The cells of a table's body: which are numbers, how each is sent, and how a rounded one gets its type back.

# A number as a program prints it. One with a leading zero, such as 007, is a code.
plain_pattern <- "^[-+]?(0|[1-9][0-9]*)([.][0-9]+)?$"

# What stands for a withheld figure: a bound such as <5, signs alone, a letter in brackets, or a usual abbreviation.
# Other letters may be codes, as K is among the school grades 1, 2, 3.
mark_pattern <- paste0(
  "(?i)^([<>\u2264\u2265]=?\\s*[0-9]+([.][0-9]+)?|[^\\p{L}\\p{N}]*|[(\\[][a-z]{1,2}[)\\]]",
  "|x|n[./]?[ap][.]?|nil|nan|null|suppressed)$"
)

# Text whose value depends on a convention: 1,234 may be about one or about a thousand, and 12% may be 12 or 0.12.
formatted_pattern <- "^[-+\u2212]?[\\h.,'\u2019]*[0-9][0-9\\h.,'\u2019]*%?$"

is_plain <- function(column) {
  grepl(plain_pattern, trimws(column))
}

# Whether a column is what R makes of figures with marks among them, or of marks or gaps alone.
is_marked <- function(column) {
  if (!is.character(column)) {
    return(is.logical(column) && all(is.na(column)))
  }
  texts <- unique(trimws(as_utf8(column[!is.na(column)])))
  marks <- texts[!is_plain(texts)]
  (length(marks) > 0 || length(texts) == 0) && all(grepl(mark_pattern, marks, perl = TRUE))
}

has_marked_numbers <- function(column) {
  is_marked(column) && any(is_plain(column))
}

# Refuses text that may be figures. As labels, they would stay unrounded.
require_labels <- function(column, labels, at) {
  is_figure <- grepl("^[-+<>]?[0-9 .,']+[%*]?$", column[!is.na(column)])
  if (isTRUE(mean(is_figure) >= 0.5) || has_marked_numbers(column)) {
    row <- which.min(grepl("^ *[0-9]+ *$", column) + 2 * is.na(column))
    refuse(
      place(labels, row, at), ": '", column[row], "' is text, in a column that looks like figures; ",
      "convert it to numbers or name it in `columns` with the others to round, ",
      "or if it holds labels, make it a factor before the figures"
    )
  }
}

# A matrix or a data frame as cells of CSV, with `gap` for a missing value. Only the chosen columns must have a
# single reading.
to_cells <- function(entries, labels, gap = "", chosen = NULL) {
  texts <- entry_texts(entries)
  is_gap <- is.na(texts) | !nzchar(texts)
  is_text <- !is_gap & !grepl(number_pattern, texts, perl = TRUE)
  is_bad <- is_text & (is.null(chosen) | col(texts) %in% chosen)
  suspects <- as_utf8(texts[is_bad])
  is_bad[is_bad] <- suspects %in% c("Inf", "-Inf") | grepl(formatted_pattern, suspects, perl = TRUE)
  if (any(is_bad)) {
    at <- rev(arrayInd(which(t(is_bad))[1], rev(dim(texts))))
    text <- texts[at[1], at[2]]
    doubt <- sprintf("'%s' is text that can be read in more than one way; make it a number", text)
    refuse(place(labels, at[1], at[2]), ": ", if (endsWith(text, "Inf")) why_no_number(text) else doubt)
  }
  texts[is_text] <- quote_labels(texts[is_text])
  replace(texts, is_gap, gap)
}

# The given vector or array with new figures, where those are not NA. Integers stay integers if they can, and text
# stays text.
fill <- function(given, figures) {
  is_new <- !is.na(as.vector(figures))
  figures <- as.vector(figures)[is_new]
  if (!any(is_new)) {
    return(given)
  }
  if (is.factor(given)) {
    text <- replace(as.character(given), is_new, shortest_decimal(figures))
    return(factor(text, unique(text)))
  }
  are_integers <- is.integer(given) && all(figures == round(figures) & abs(figures) <= .Machine$integer.max)
  attr(given, "exact") <- NULL
  given[is_new] <- if (is.character(given)) {
    shortest_decimal(figures)
  } else if (are_integers) {
    as.integer(figures)
  } else {
    figures
  }
  given
}
