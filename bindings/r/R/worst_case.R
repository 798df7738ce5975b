# The commands for researchers.

on_matrix <- function(command, matrix, options) {
  input <- matrix_input(matrix)
  result <- as_result(run(c(command, input$argument), options, input))
  if (!is.null(result$note)) {
    note(result$note)
  }
  result
}

on_matrices <- function(command, matrices, options) {
  if (!is.list(matrices) || is.data.frame(matrices)) {
    refuse("expected a list of matrices")
  }
  as_line <- function(k) {
    tryCatch(matrix_json(matrices[[k]]), lindisc_error = function(error) refuse("matrix ", k, ": ", error$message))
  }
  input <- text_input(vapply(seq_along(matrices), as_line, ""))
  answers <- lapply(run_lines(c(command, "-", "--batch"), options, input), jsonlite::parse_json)
  results <- lapply(answers, function(answer) {
    if (!is.null(answer[["error"]])) {
      refuse("matrix ", answer[["line"]], ": ", translate(sub("^.*?: ", "", answer[["error"]])))
    }
    as_result(answer[names(answer) != "line"])
  })
  stats::setNames(results, names(matrices))
}

ld_compute <- function(matrix, ...) on_matrix("compute", matrix, list(...))

ld_covering_radius <- function(matrix, ...) on_matrix("covering-radius", matrix, list(...))

ld_bounds <- function(matrix, ...) on_matrix("bounds", matrix, list(...))

ld_disc <- function(matrix, ...) on_matrix("disc", matrix, list(...))

ld_herdisc <- function(matrix, ...) on_matrix("herdisc", matrix, list(...))

ld_compute_many <- function(matrices, ...) on_matrices("compute", matrices, list(...))

ld_covering_radius_many <- function(matrices, ...) on_matrices("covering-radius", matrices, list(...))

ld_bounds_many <- function(matrices, ...) on_matrices("bounds", matrices, list(...))

ld_disc_many <- function(matrices, ...) on_matrices("disc", matrices, list(...))

ld_herdisc_many <- function(matrices, ...) on_matrices("herdisc", matrices, list(...))

ld_verify <- function(matrix, certificate, ...) {
  input <- matrix_input(matrix)
  as_result(run(c("verify", input$argument, as_path(certificate)), list(...), input))
}

ld_empty_ball <- function(points, ...) {
  input <- matrix_input(points, flat_is_column = TRUE)
  as_result(run(c("empty-ball", input$argument), list(...), input))
}

ld_generate <- function(family, size, columns = NULL, entries = NULL, ...) {
  sizes <- c(paste(to_text(size), collapse = ","), to_text(columns))
  range <- if (!is.null(entries)) paste(to_text(entries), collapse = "..")
  as_result(run(c("generate", family, sizes), list(entries = range, ...)))
}

ld_reduce <- function(formula) {
  input <- if (is_path(formula)) as_input(path = formula) else dimacs_input(as_entries(formula))
  as_result(run(c("reduce", input$argument), list(with_values = TRUE), input))
}

dimacs_input <- function(clauses) {
  texts <- to_texts(clauses, labels_of(clauses))
  sizes <- sprintf("p cnf %.0f %d", max(0, abs(as.numeric(texts))), nrow(texts))
  text_input(c(sizes, paste(join_rows(texts, " "), "0", recycle0 = TRUE)))
}
