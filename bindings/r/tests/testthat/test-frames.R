skip_without_command()

set.seed(1)
count <- 300
awkward <- data.frame(
  wide = round(stats::rnorm(count) * 1e6) / 1e3,
  whole = sample(90, count, replace = TRUE),
  odd = sample(c("a,b", "\u00fc", "say \"x\""), count, replace = TRUE),
  flag = stats::runif(count) < 0.5,
  kind = factor(sample(c("low", "high"), count, replace = TRUE), c("low", "high", "unused"), ordered = TRUE),
  day = as.Date("2020-01-01") + sample(3, count, replace = TRUE),
  row.names = paste0("u", seq_len(count))
)
names(awkward)[3] <- "it's $(odd), \\ `x`"

test_that("one seed gives the sample that the command draws from a CSV", {
  file <- tempfile(fileext = ".csv")
  utils::write.csv(awkward, file, row.names = FALSE)
  for (seed in 1:3) {
    answer <- command_json("sample", file, "--size=40", "--proportional-to=whole", "--balance=*", "--seed", seed)
    expect_identical(ld_sample(awkward, 40, "*", proportional_to = "whole", seed = seed)$rows, answer$rows)
  }
  answer <- command_json("integerize", file, "--weights=whole", "--balance=wide")
  expect_identical(ld_integerize(awkward, "whole", "wide")$frame$count, answer$counts)
})

test_that("the frame comes back with its class, row names and factors", {
  frame <- structure(awkward, class = c("mine", "data.frame"))
  result <- ld_sample(frame, 30, names(frame)[c(1, 3, 5)], "flag", with_probabilities = TRUE, seed = 1)
  expect_identical(result$frame[names(frame)], frame)
  expect_identical(which(result$frame$selected == 1), result$rows)
  expect_identical(result$balance$name[1], "wide")
  estimate <- ld_estimate(result$frame, "whole", strata = "flag")$estimates
  expect_equal(estimate$total, with(result$frame, sum(selected * design_weight * whole)))
})

test_that("codes are categories if their type says so", {
  frame <- list(zip = rep(c("007", "7", "NA"), 2), code = factor(rep(1:2, 3)), scaled = scale(1:6))
  names <- ld_sample(frame, 2, c("zip", "code", "scaled"))$balance$name
  expect_setequal(names, c("zip=007", "zip=7", "zip=NA", "code=1", "code=2", "scaled"))
})

test_that("bad input names the caller's row and column", {
  frame <- data.frame(gap = c(1L, NA, 3L), text = c("a", "b", NA), p = c(0.5, 0, 1.5), row.names = c("p", "q", "r"))
  expect_error(ld_sample(frame, 1, "gap"), "^row 2 \\('q'\\), column 'gap': the value is missing.*give balance_missing")
  expect_refusal(ld_sample(frame, 1, strata = "text"), "row 3 ('r'), column 'text': the value is missing")
  expect_refusal(ld_sample(frame, weights = "p"), "row 3 ('r'), column 'p': the probability")
  expect_refusal(ld_sample(frame, 1, "gaps"), "there is no column 'gaps'; the nearest is 'gap'")
  expect_refusal(ld_sample(frame, weights = frame$p), "weights takes one value")
  expect_refusal(ld_sample(frame, 1, ~gap), "balance takes numbers or text")
  expect_refusal(ld_sample(cbind(frame, selected = 0), 1), "there is one already")
})

test_that("a note is a message", {
  frame <- data.frame(p = c(0, 0.5, 0, 0.5))
  expect_message(result <- ld_sample(frame, weights = "p", with_probabilities = TRUE), "never be drawn.*rows \\(1, 3")
  expect_identical(as.numeric(result$frame$design_weight), c(NA, 2, NA, 2))
})

test_that("arms are a factor in the caller's order", {
  sizes <- function(arms) c(table(ld_assign(awkward, arms, "wide")$frame$arm))
  expect_identical(sizes(3), c("1" = 100L, "2" = 100L, "3" = 100L))
  expect_identical(sizes(c("z", "NA")), c(z = 150L, "NA" = 150L))
  expect_identical(sizes(c(train = 0.8, test = 0.2)), c(train = 240L, test = 60L))
  expect_output(print(ld_assign(awkward, 2, "wide")), "<data.frame, 300 x 7>.*means.1")
})
