skip_without_command()

expect_rounded <- function(new, old, base = 5) {
  testthat::expect_identical(attributes(new), attributes(old))
  testthat::expect_identical(typeof(new), typeof(old))
  testthat::expect_true(all(new %% base == 0 & abs(new - old) < base))
}

cube <- datasets::HairEyeColor
square <- margin.table(cube, 1:2)

test_that("a table keeps its class, labels and type", {
  tables <- list(
    square, cube, margin.table(cube, 1), stats::ftable(cube, row.vars = c(3, 1)), table(datasets::mtcars[c(2, 10)]),
    unname(unclass(square)), c(a = 12L, b = 9L), c(1.5, 7), table(c(1, NA, NA, 2), useNA = "ifany")
  )
  for (table in tables) {
    expect_silent(result <- ld_round_table(table, 5))
    expect_rounded(result$frame, table)
  }
})

test_that("margins still add up", {
  expect_message(new <- ld_round_table(stats::addmargins(square), 5)$frame, "took row 'Sum' as totals")
  expect_equal(c(stats::addmargins(new[1:4, 1:4])), c(new))
  new <- ld_round_table(stats::addmargins(cube), 5, totals = TRUE)$frame
  expect_rounded(new, stats::addmargins(cube))
  expect_equal(c(stats::addmargins(new[1:4, 1:4, 1:2])), c(new))
})

test_that("a data frame is rounded as its CSV file is", {
  frame <- data.frame(hair = factor(rownames(square)), as.data.frame.matrix(square), row.names = NULL)
  file <- tempfile(fileext = ".csv")
  utils::write.csv(frame, file, row.names = FALSE)
  new <- ld_round_table(frame, 5)$frame
  expect_identical(new[1], frame[1])
  expect_equal(c(t(new[-1])), as.numeric(command_json("round-table", file, "--base=5", "--with-values")$values))
})

test_that("a long frame and its array are one table", {
  long <- as.data.frame(aperm(cube))[4:1]
  new <- ld_round_table(long, 5, value = "Freq")$frame
  expect_identical(new[-1], long[-1])
  expect_equal(c(stats::xtabs(Freq ~ Hair + Eye + Sex, new)), c(ld_round_table(cube, 5)$frame))
})

test_that("a hierarchy keeps its subtotals", {
  frame <- data.frame(code = letters[1:5], share = 0.4)
  parents <- c(a = "P", b = "Q", c = "P", d = "Q", e = "P")
  new <- ld_round_table(frame, value = "share", hierarchy = list(code = parents))$frame
  expect_equal(c(tapply(new$share, parents, sum)), c(P = 1, Q = 1))
})

test_that("types say what is a label, and what looks otherwise is pointed out", {
  expect_message(ld_round_table(data.frame(year = 2019:2023, n = 11:15), 5), "'year' as figures")
  expect_refusal(ld_round_table(data.frame(a = c("p", "q"), b = 1:2, c = c("7", "<5"))), "row 2, column 'c': '<5'")
  expect_refusal(ld_round_table(replace(square, 2, NA)), "row 2 ('Brown'), column 'Brown': the value is missing")
  expect_refusal(ld_round_table(rbind(a = c(n = 1), b = 2, Total = 9)), "row 3 ('Total'), column 'n'")
})

test_that("any label is only a label", {
  for (label in c("", NA, "Source: z", "# b", "two\nlines")) {
    named <- stats::setNames(c(101, 202, 909), c("p", "q", label))
    for (table in list(named, rev(named), cbind(named), matrix(named, 3, 2, dimnames = list(NULL, c(label, label))))) {
      expect_silent(result <- ld_round_table(table, 5))
      expect_rounded(result$frame, table)
    }
  }
})

test_that("a data.table comes back as a copy, with no stale key", {
  given <- data.table::data.table(label = c("x", "y", "z"), n = c(31, 12, 23), key = "n")
  new <- ld_round_table(given, 5)$frame
  expect_null(data.table::key(new))
  data.table::setorderv(new, "n", -1)
  expect_identical(given$label, c("y", "z", "x"))
})
