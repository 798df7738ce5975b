# Times the R package. Each figure is the median of three, in seconds.

library(lindisc)

report <- function(job, call) {
  cat(sprintf("%s: %.3g\n", job, median(replicate(3, system.time(call())[["elapsed"]]))))
}

set.seed(1)
full <- as.data.frame(matrix(rlnorm(1e7), 1e6))
short <- round(full, 3)
matrices <- replicate(5000, matrix(sample(-9:9, 9, replace = TRUE), 3), simplify = FALSE)
report("three decimals", function() ld_sample(short, 10000, "*"))
report("full doubles", function() ld_sample(full, 10000, "*"))
report("with probabilities", function() ld_sample(full, 10000, "*", proportional_to = "V1", with_probabilities = TRUE))
report("one small matrix", function() ld_compute(matrices[[1]]))
report("a batch of 5,000", function() ld_compute_many(matrices))

# The size of the frame of Swiss municipalities. On one thread, the seconds for 1,000 draws are the milliseconds of
# processor time for each.
towns <- short[1:2896, ]
report("one small sample", function() ld_sample(towns[1:60, ], 10, "V1"))
report("1,000 draws", function() ld_sample(towns, 400, "*", proportional_to = "V1", draws = 1000, threads = 1))
