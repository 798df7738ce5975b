library(testthat)
library(lindisc)

test_check("lindisc")
