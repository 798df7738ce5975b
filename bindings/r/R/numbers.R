# Numbers as the command reads and writes them.

number_pattern <- "^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?(/[0-9]+)?$"

# Doubles, with the fractions that they stand for in the attribute "exact".
with_exact <- function(text) {
  structure(from_fraction(text), exact = text, dim = dim(text), names = names(text))
}

from_fraction <- function(text) {
  text <- as.vector(text)
  bar <- regexpr("/", text, fixed = TRUE)
  numerator <- ifelse(bar > 0, substr(text, 1, bar - 1), text)
  denominator <- ifelse(bar > 0, substr(text, bar + 1, nchar(text)), "1")

  # Both sides lose the same power of ten if either would overflow a double.
  shift <- (bar > 0) * (pmax.int(nchar(numerator), nchar(denominator), 300) - 300)
  suffix <- ifelse(shift > 0, sprintf("e-%d", shift), "")
  from_decimal(paste0(numerator, suffix)) / from_decimal(paste0(denominator, suffix))
}

# Past short whole numbers, R's own parser can miss the nearest double. That of jsonlite does not.
from_decimal <- function(text) {
  is_whole <- !grepl(".", text, fixed = TRUE) & !grepl("e", text, fixed = TRUE)
  if (all(is_whole & nchar(text) <= 15)) {
    return(as.numeric(text))
  }
  json <- paste0("[", paste0(text, ifelse(is_whole, ".0", ""), collapse = ","), "]")
  as.numeric(unlist(jsonlite::parse_json(json)))
}

# Each double at its shortest decimal, which has at most 17 digits.
shortest_decimal <- function(values) {
  text <- sprintf("%.15g", values)
  unsure <- which(is.finite(values) & (values != round(values) | abs(values) >= 1e15))
  for (digits in 16:17) {
    unsure <- unsure[from_decimal(text[unsure]) != values[unsure]]
    text[unsure] <- sprintf("%.*g", digits, values[unsure])
  }
  text
}

has_exact <- function(values) {
  exact <- attr(values, "exact", exact = TRUE)
  is.double(values) && is.character(exact) && length(exact) == length(values)
}

# Whether a double would not hold these numbers, or they are no numbers.
needs_text <- function(values) {
  !(is.numeric(values) || is.logical(values)) || has_exact(values) || inherits(values, "integer64")
}

# A vector's numbers, exactly, and NA for a gap. Anything else is as R would show it.
to_text <- function(values) {
  if (!(is.numeric(values) || is.logical(values)) || inherits(values, "integer64")) {
    return(trimws(as.character(values)))
  }
  doubles <- as.double(unclass(values))
  text <- shortest_decimal(doubles)
  text[is.na(doubles)] <- NA
  if (has_exact(values)) {
    # Arithmetic keeps attributes, so a fraction counts only while its double is unchanged.
    exact <- attr(values, "exact")
    is_current <- which(from_fraction(exact) == doubles)
    text[is_current] <- exact[is_current]
  }
  text
}

# The entries of a matrix or a data frame as a matrix of text.
entry_texts <- function(entries) {
  cells <- if (is.data.frame(entries)) unlist(lapply(entries, to_text), use.names = FALSE) else to_text(entries)
  if (length(cells) != nrow(entries) * ncol(entries)) {
    refuse("a column holds a matrix; give each of its columns by itself")
  }
  matrix(as.character(cells), nrow(entries))
}

# The same, where the first that is no number is refused.
to_texts <- function(entries, labels) {
  texts <- entry_texts(entries)
  bad <- which(!grepl(number_pattern, t(texts), perl = TRUE))
  if (length(bad) > 0) {
    at <- rev(arrayInd(bad[1], rev(dim(texts))))
    refuse(place(labels, at[1], at[2]), ": ", why_no_number(texts[at[1], at[2]]))
  }
  texts
}

why_no_number <- function(text) {
  if (is.na(text)) "the value is missing; put a number there" else sprintf("'%s' is not a finite number", text)
}
