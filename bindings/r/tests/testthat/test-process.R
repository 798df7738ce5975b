test_that("a command that is missing or too old is refused, with how to install it", {
  skip_on_os("windows")
  old <- tempfile()
  before <- options(lindisc.command = old)
  on.exit(options(before))
  expect_error(ld_compute(1), "was not found.*dotnet tool install")
  writeLines(c("#!/bin/sh", "echo 0.2.0+abc"), old)
  Sys.chmod(old, "755")
  expect_error(ld_compute(1), "version 0.2.0, which is too old.*dotnet tool install")
})

skip_without_command()

is_running <- function(pid) {
  stat <- suppressWarnings(try(readLines(sprintf("/proc/%s/stat", pid)), silent = TRUE))
  !inherits(stat, "try-error") && !grepl(") Z ", stat, fixed = TRUE)
}

child_of <- function(r) {
  for (attempt in 1:600) {
    child <- suppressWarnings(system2("pgrep", c("-P", r$get_pid(), "-f", "events"), stdout = TRUE))
    if (length(child) > 0 && length(r$read_output_lines()) == 0) {
      return(child)
    }
    Sys.sleep(0.1)
  }
}

test_that("no child is left behind, even if it shows no progress", {
  skip_if_not(dir.exists("/proc/self"), "Looks in /proc.")
  endless <- "ld_compute_many(list(matrix(sample(0:1, 900, replace = TRUE), 30)), threads = 1)"
  for (signal in c(tools::SIGINT, tools::SIGKILL)) {
    r <- start_r(sprintf("set.seed(1); tryCatch(%s, interrupt = function(condition) cat('interrupted'))", endless))
    child <- child_of(r)
    Sys.sleep(0.5)
    r$signal(signal)
    expect_identical(r$read_all_output(), if (signal == tools::SIGINT) "interrupted" else "")
    for (attempt in seq_len(600 * (signal == tools::SIGKILL))) {
      Sys.sleep(0.1 * is_running(child))
    }
    expect_false(is_running(child))
  }
})

test_that("progress brackets the value, and its error ends the run", {
  hard <- ld_generate("random", 30)$matrix
  stop_at_once <- function(state) stop(errorCondition("enough", state = state, class = "enough"))
  state <- tryCatch(ld_compute(hard, threads = 1, progress = stop_at_once), enough = function(error) error$state)
  expect_lt(state$lower, state$upper)
  expect_length(list.files(tempdir(), "^lindisc-"), 0)
})

test_that("it works before, in and after a fork, and in any locale", {
  skip_on_os("windows")
  r <- start_r(c(
    "value <- function(k) ld_compute(k * rbind(c(2, 1), c(1, 0)))$value",
    "for (round in 1:2) cat(value(3), unlist(parallel::mclapply(c(6, 9), value, mc.cores = 2)), '')",
    "frame <- stats::setNames(data.frame(1:4, c('\u00e9', 'e')), c('gr\u00f6\u00dfe', '\u00e0'))",
    "cat(ld_sample(frame, 2, names(frame))$size)"
  ), LC_ALL = "C")
  expect_identical(r$read_all_output(), "2 4 6 2 4 6 2")
})

test_that("the way that Windows starts a child gives the same lines and code", {
  for (start in list(start_with_shell, start_with_processx)[c(.Platform$OS.type == "unix", TRUE)]) {
    files <- c(tempfile(), tempfile())
    writeLines("1,x\n2,y,z", files[1])
    child <- start(c(ld_command(), "compute", "-", "--events"), files[1], files[2])
    expect_identical(utils::tail(follow(child, FALSE), 1)[[1]]$event, "error")
    expect_equal(child$finish(), 2)
  }
})
