\name{ld_generate}
\alias{ld_generate}
\alias{ld_reduce}
\title{Named matrices}
\description{
\code{ld_generate} makes a classical or a random matrix. \code{ld_reduce} makes that of a not-all-equal formula.
}
\usage{
ld_generate(family, size, columns = NULL, entries = NULL, ...)
ld_reduce(formula)
}
\arguments{
\item{family}{\code{"hadamard"}, \code{"intervals"}, \code{"progressions"}, \code{"plane"}, \code{"subsets"},
  \code{"identity-ones"}, \code{"powers"}, \code{"root-a"}, \code{"root-d"}, \code{"root-e"}, \code{"lonely-runners"}
  or \code{"random"}.}
\item{size}{Its size, or the runners' speeds.}
\item{columns, entries}{For a random matrix, the number of columns, and the least and the greatest entry.}
\item{formula}{A matrix or a list with three variables for each clause, or the name of a DIMACS file.}
\item{...}{\link[=lindisc-package]{Options}, such as \code{seed}.}
}
\value{The \code{matrix}, and a formula's \code{threshold}.}
\examples{
if (!inherits(try(ld_command(), silent = TRUE), "try-error")) {
  ld_generate("hadamard", 4)$matrix[, ]
}
}
