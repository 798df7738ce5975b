# The command as a child process. Its input and output are files, and its standard error is read line by line.
#
# A child is a list of three functions: `read` gives the next line, or none at the end; `signal` asks it to end, or
# with TRUE kills it; and `finish` waits for its exit code.

start_child <- function(words, input, output) {
  start <- if (.Platform$OS.type == "windows") start_with_processx else start_with_shell
  start(words, input, output)
}

# Where there is a fork, processx will not do: it takes SIGCHLD from mclapply, whose workers then stay as zombies.
start_with_shell <- function(words, input, output) {
  quoted <- shQuote(c(input, output, words))
  line <- sprintf("echo $$; exec <%s 2>&1 >%s %s", quoted[1], quoted[2], paste(quoted[-(1:2)], collapse = " "))

  # The command takes UTF-8 in any locale, so R must not translate it.
  Encoding(line) <- "unknown"
  errors <- pipe(line, "r")
  pid <- as.integer(readLines(errors, 1))
  list(
    read = function() readLines(errors, 1, warn = FALSE),
    signal = function(kills) tools::pskill(pid, if (kills) tools::SIGKILL else tools::SIGTERM),
    finish = function() exit_code(close(errors))
  )
}

# From the status of wait(2). For a child that a signal ended, it is what a shell would give.
exit_code <- function(status) {
  signal <- status %% 128
  if (signal == 0) status %/% 256 else 128 + signal
}

# Windows has no shell whose quoting is safe for any text.
start_with_processx <- function(words, input, output) {
  if (!requireNamespace("processx", quietly = TRUE)) {
    refuse("on Windows this needs install.packages(\"processx\")")
  }
  process <- processx::process$new(words[1], words[-1], stdin = input, stdout = output, stderr = "|")
  read <- function() {
    line <- process$read_error_lines(1)
    while (length(line) == 0 && process$is_incomplete_error()) {
      process$poll_io(-1)
      line <- process$read_error_lines(1)
    }
    line
  }
  list(
    read = read,
    signal = function(kills) if (kills) process$kill(close_connections = FALSE) else process$interrupt(),
    finish = function() process$wait()$get_exit_status()
  )
}

# Ends a child, which may take `grace` seconds to save its checkpoint or cancel its jobs.
stop_child <- function(child, grace) {
  on.exit({
    child$signal(kills = TRUE)
    child$finish()
  })

  # After Ctrl-C at a terminal it has had a signal already, and a second would end it before it has saved.
  if (!ends_within(child, 0.25)) {
    child$signal(kills = FALSE)
    ends_within(child, grace)
  }
}

# The command writes a line five times a second, so no read waits for long.
ends_within <- function(child, seconds) {
  deadline <- Sys.time() + seconds
  while (Sys.time() < deadline) {
    if (length(child$read()) == 0) {
      return(TRUE)
    }
  }
  FALSE
}
