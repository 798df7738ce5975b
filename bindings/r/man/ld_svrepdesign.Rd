\name{ld_svrepdesign}
\alias{ld_svrepdesign}
\title{A sample as a design of the package survey}
\description{
Hands a sample to \pkg{survey} with its replicate weights, so that the standard errors there credit the balance.
}
\usage{
ld_svrepdesign(sample, outcomes = NULL, id = NULL)
}
\arguments{
\item{sample}{The result of \code{\link{ld_sample}}, drawn with \code{replicates}.}
\item{outcomes}{A data frame of what was measured, unless that has been added to \code{sample$frame}.}
\item{id}{The name of the column that identifies a unit in both the frame and \code{outcomes}.}
}
\value{
A \code{svyrep.design} of the selected rows, with the sample's degrees of freedom.
}
\examples{
if (!inherits(try(ld_command(), silent = TRUE), "try-error") && requireNamespace("survey", quietly = TRUE)) {
  drawn <- ld_sample(iris, 30, balance = "Petal.Length", replicates = 100, seed = 1)
  survey::svymean(~Petal.Width, ld_svrepdesign(drawn))
}
}
