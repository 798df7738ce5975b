\name{lindisc-package}
\alias{lindisc-package}
\alias{lindisc}
\alias{ld_command}
\docType{package}
\title{Rounding that keeps linear totals}
\description{
Each function runs one command of \command{lindisc}. See \code{\link{ld_sample}} for samples, assignments and counts,
\code{\link{ld_round_table}} for tables, \code{\link{ld_round}} for vectors and models, and \code{\link{ld_compute}}
for the exact worst case.
}
\usage{
ld_command()
}
\section{The command}{
It is the one that \code{options(lindisc.command = )} or the variable \env{LINDISC} names, or else the one on the
\env{PATH} or among the .NET tools. If it is missing or too old, the error says how to install it.
}
\section{Options}{
Any option of a command is an argument: \option{--time-limit 5} is \code{time_limit = 5}, \option{--balance a,b} is
\code{balance = c("a", "b")}, and a switch is \code{TRUE}. \code{progress = TRUE} shows a search's bracket as it runs.
A function in its place is called with \code{lower}, \code{upper} and \code{seconds} in a list.
}
\section{Numbers}{
A double means its shortest decimal, so \code{0.1} is one tenth. Give other fractions as text: \code{"1/3"}. An exact
result is a double with its fraction in \code{attr(x, "exact")}. That is used if you pass the number on unchanged.
}
\section{Results and errors}{
A result is a list of the command's JSON keys, in snake case. Notes are messages. Bad input is an error of the class
\code{lindisc_error}, and a demand that cannot be met has the class \code{lindisc_infeasible} too.
}
\value{The path of the command.}
\examples{
try(ld_command())
}
