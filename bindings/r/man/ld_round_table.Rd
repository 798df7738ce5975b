\name{ld_round_table}
\alias{ld_round_table}
\title{Round a table so that it still adds up}
\description{
Rounds every figure to a multiple of the base, and keeps the margins close to the true ones. Totals and subtotals in
the table are found by their labels and their sums, with a message, and are still the sums of their cells afterwards.
}
\usage{
ld_round_table(table, base = NULL, ..., value = NULL, dimensions = NULL,
               hierarchy = list())
}
\arguments{
\item{table}{A table, an array or a vector; or a data frame, whose numeric columns are the figures and whose other
  columns and row names are the labels.}
\item{base}{1 by default.}
\item{...}{\link[=lindisc-package]{Options}, such as \code{totals} (whether there are any), \code{total} (scale to this
  sum first), \code{nearest_total}, \code{unbiased} and \code{seed}.}
\item{value, dimensions}{For a data frame with one cell in each row, the column of figures, and those of labels.
  By default all other columns are labels.}
\item{hierarchy}{For a dimension, or for \code{rows} or \code{columns}, a vector of parents that is named by the children.}
}
\value{
The rounded table in \code{frame}, of the class that was given. \code{error} is the largest change of a figure, and
\code{adjacent} says whether each went to a multiple next to it.
}
\examples{
if (!inherits(try(ld_command(), silent = TRUE), "try-error")) {
  ld_round_table(addmargins(HairEyeColor[, , "Male"]), 5, totals = TRUE)$frame
}
}
