\name{ld_sample}
\alias{ld_sample}
\alias{ld_assign}
\alias{ld_integerize}
\alias{ld_estimate}
\title{Balanced samples, assignments and whole counts}
\description{
\code{ld_sample} draws an unbiased sample whose estimates of some totals are close to the truth. \code{ld_assign} puts
every unit in an arm at random, so that the arms are alike. \code{ld_integerize} turns weights into whole counts that
keep the weighted totals. \code{ld_estimate} estimates totals from a sample, with standard errors that credit its design.
}
\usage{
ld_sample(frame, size = NULL, balance = NULL, strata = NULL, ...)
ld_assign(frame, arms = 2, balance = NULL, strata = NULL, ...)
ld_integerize(frame, weights, balance = NULL, strata = NULL, ...)
ld_estimate(frame, of, balance = NULL, strata = NULL, ...)
}
\arguments{
\item{frame}{A data frame with a row for each unit. For \code{ld_estimate}, give the whole frame if you can, with the
  columns \code{selected} and \code{probability}.}
\item{size}{The sample's size. Or give \code{size_per_stratum}, or the column of probabilities as \code{weights}.}
\item{balance}{The names of the columns to balance. One that is not numeric has a total for each category.}
\item{strata}{The names of the columns whose combinations are the strata.}
\item{arms}{A number of arms, their names, or shares with names.}
\item{weights}{The name of the column of weights.}
\item{of}{The names of the columns whose totals are wanted.}
\item{...}{\link[=lindisc-package]{Options}, such as \code{seed}, \code{draws}, \code{clusters}, \code{categories},
  \code{balance_missing}, \code{proportional_to}, \code{spread} and \code{with_probabilities}.}
}
\details{
\code{set.seed} has no effect. Give \code{seed}, or keep the one in the result.
}
\value{
The \code{frame} with a new column \code{selected}, \code{arm} or \code{count}, and in \code{balance} how well each
total is kept. \code{ld_estimate} gives \code{estimates}, with 95\% intervals.
}
\examples{
if (!inherits(try(ld_command(), silent = TRUE), "try-error")) {
  ld_sample(iris, 15, balance = c("Sepal.Length", "Species"), seed = 1)
}
}
