\name{ld_round_table}
\alias{ld_round_table}
\title{Round a table so that it still adds up}
\description{
Rounds every figure to a multiple of the base, and keeps the margins close to the true ones. Totals and subtotals in
the table are found by their labels and their sums, with a message, and are still the sums of their cells afterwards.
Missing values, marks such as \code{"<5"} or \code{".."}, and columns of shares beside their counts are copied unchanged.
}
\usage{
ld_round_table(table, base = NULL, ..., columns = NULL, value = NULL,
               dimensions = NULL, hierarchy = list(), range = NULL,
               sheet = NULL, output = NULL)
}
\arguments{
\item{table}{A table, an array or a vector; a data frame, whose numeric columns are the figures and whose other
  columns and row names are the labels; or the path of a CSV file or a workbook. A character column that holds plain
  numbers and marks is rounded, and stays text, if it follows other figures or the labels before it tell the rows apart.}
\item{base}{1 by default.}
\item{...}{Further \link[=lindisc-package]{options}:
  \describe{
  \item{\code{totals}}{\code{TRUE} or \code{FALSE}, for whether there are any. \code{"recompute"} replaces a labelled
    total that disagrees with its parts, which is otherwise refused.}
  \item{\code{total}, \code{nearest_total}}{Scale the table to this sum first; send the grand total to its nearest multiple.}
  \item{\code{unbiased}, \code{seed}}{Round at random, so that every cell and margin keeps its mean.}
  \item{\code{header_rows}, \code{label_columns}}{For a path, how many rows name the columns, and how many columns
    hold labels. Detected by default.}
  \item{\code{separator}, \code{decimal}, \code{encoding}}{For a path, such as \code{";"}, \code{","} and
    \code{"windows-1250"}. Detected by default.}
  }}
\item{columns}{The only columns to round, even if they hold text. They are given by name, or by number if the table
  is no path.}
\item{value, dimensions}{For a table with one cell in each row, its column or columns of figures, and those of labels.
  By default all other columns are labels.}
\item{hierarchy}{For a dimension, or for \code{rows} or \code{columns}, a vector of parents that is named by the children.}
\item{range}{For a path, exactly the cells to round, such as \code{c("B5:K40", "M5:M40")}. No layout is then guessed.}
\item{sheet}{A workbook's sheet, by its name or its number.}
\item{output}{The file for the rounded table. From a workbook, a name that ends in \file{.xlsx} gives that workbook
  with only its figures changed. Any other name gives text.}
}
\value{
\item{frame}{The rounded table, of the class that was given. For a path it is \code{NULL}, and the table is in \code{output}.}
\item{error, adjacent}{The largest change of a figure, and whether each went to a multiple next to it.}
\item{kept_sums}{How many sums still hold, by how each was found: \code{hierarchy}, \code{formula}, \code{label},
  \code{arithmetic}, or \code{weak} for one that may be chance.}
\item{given_up_sums}{How many no longer hold. A message names them.}
\item{unprinted_margins}{How many totals that the table does not show were held near their true values too.}
}
\examples{
if (!inherits(try(ld_command(), silent = TRUE), "try-error")) {
  ld_round_table(addmargins(HairEyeColor[, , "Male"]), 5, totals = TRUE)$frame

  towns <- data.frame(town = c("Ash", "Elm", "Oak"), cases = c("101", "<5", "212"))
  ld_round_table(towns, 10)$frame
}
}
