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
  expect_refusal(ld_round_table(data.frame(a = c("p", "q"), b = 1:2, c = c("7", "8%"))), "row 2, column 'c': '8%'")
  expect_refusal(ld_round_table(replace(square, 2, Inf)), "row 2 ('Brown'), column 'Brown': 'Inf' is not a finite")
  expect_refusal(ld_round_table(c(a = "7", b = "1,234")), "'1,234' is text that can be read in more than one way")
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

test_that("gaps and marks are copied with their types", {
  shapes <- list(
    identity, cbind, function(n) data.frame(k = c("p", "q", "r", "Source: z"), n), function(n) array(n, c(2, 1, 2))
  )
  for (gap in list(NA_integer_, NA_real_, NaN, NA_character_, "<5", "..", "")) {
    for (shape in if (identical(gap, NA_character_)) shapes[-3] else shapes) {
      expect_identical(ld_round_table(shape(c(gap, 101L, 212L, gap)), 10)$frame, shape(c(gap, 100L, 210L, gap)))
    }
  }
})

test_that("ages are not taken for figures with a mark", {
  frame <- data.frame(sex = rep(c("f", "m"), each = 3), age = c("<1", "1", "2"), n = c(101, 232, 473, 354, 615, 976))
  expect_refusal(ld_round_table(frame, 5), "column 'age': '<1' is text")
  expect_refusal(ld_round_table(data.frame(n = 11:13, grade = c("K", "1", "2"))), "column 'grade': 'K' is text")
  new <- ld_round_table(frame, 5, columns = "n")$frame
  expect_identical(new[1:2], frame[1:2])
  expect_rounded(new$n, frame$n)
  expect_message(ld_round_table(frame[1:3, -1], 5), "took the first column, 'age', as labels")
})

test_that("only the named columns are rounded", {
  given <- rbind(p = c(a = 101, b = 232, c = 473), q = c(617, 976, 358))
  for (case in list(list(given, c("c", "a")), list(as.data.frame(given), c("a", "c")), list(unname(given), c(1, 3)))) {
    expect_message(new <- ld_round_table(case[[1]], 5, columns = case[[2]])$frame, "copied 2 numbers unrounded")
    expect_identical(new[, 2], case[[1]][, 2])
    expect_rounded(as.matrix(new[, -2]), as.matrix(case[[1]][, -2]))
  }
  expect_refusal(ld_round_table(given, columns = "z"), "there is no column 'z'")
  expect_refusal(ld_round_table(given, range = "A1:B2"), "`range` is for a table that is given by its path")
})

test_that("shares are copied, and the advice can be followed", {
  frame <- data.frame(k = c("p", "q", "r", "Total"), n = c(110, 31, 59, 200), pct = c(55, 15.5, 29.5, 100))
  expect_message(new <- ld_round_table(frame, 5, totals = TRUE)$frame, "'pct' unrounded.* in `columns`, or pass only")
  expect_identical(new, transform(frame, n = c(110, 30, 60, 200)))
})

test_that("each measure of a long table keeps its margins", {
  long <- transform(as.data.frame(square), homes = as.integer(Freq * 7 + 1001))
  new <- ld_round_table(long, 5, value = c("homes", "Freq"))$frame
  for (measure in c("homes", "Freq")) {
    expect_rounded(new[[measure]], long[[measure]])
    expect_rounded(tapply(new[[measure]], new$Eye, sum), tapply(long[[measure]], long$Eye, sum))
  }
})

test_that("a wrong total is recomputed on request", {
  given <- rbind(p = c(a = 110, b = 72), q = c(31, 208), Total = c(999, 280))
  expect_refusal(ld_round_table(given, 5), "give totals = \"recompute\"")
  result <- suppressMessages(ld_round_table(given, 5, totals = "recompute"))
  expect_equal(c(result$frame), c(110, 30, 140, 70, 210, 280))
  expect_equal(c(result$kept_sums[["label"]], result$given_up_sums), c(2, 0))
  expect_output(print(result), "kept_sums +hierarchy = 0, formula = 0, label = 2")
})

test_that("a file is written back in its own form", {
  given <- tempfile(fileext = ".csv")
  writeLines(c("town;a;b;c", "Ash;10,2;..;17", "Elm;20,9;31,1;23"), given)
  for (choice in list(list(range = c("B2:B3", "C2:C3")), list(columns = c("a", "b"), header_rows = 1))) {
    output <- tempfile(fileext = ".csv")
    arguments <- c(list(given, output = output, separator = ";", decimal = ","), choice)
    expect_null(suppressMessages(do.call(ld_round_table, arguments))$frame)
    expect_identical(readLines(output), c("town;a;b;c", "Ash;10;..;17", "Elm;21;31;23"))
  }
  expect_match(testthat::capture_messages(ld_round_table(given)), "not written", all = FALSE)
})
