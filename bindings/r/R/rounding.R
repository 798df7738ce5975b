# The commands that round a vector, a table or a model, or choose points.

ld_round <- function(matrix, w, ...) {
  w_names <- c(list(names(w)), dimnames(w))
  is_shuffled <- function(labels) setequal(labels, colnames(matrix)) && !identical(labels, colnames(matrix))
  if (any(vapply(w_names, is_shuffled, NA))) {
    refuse("w has the columns' names in another order; sort it as they are")
  }

  # An option for reading one input holds for both, so beside a file the other needs none.
  has_file <- is_path(matrix) || is_path(w)
  input <- matrix_input(matrix, as_text = has_file)
  weights <- tryCatch(
    matrix_input(w, flat_is_column = TRUE, as_text = has_file),
    lindisc_error = function(error) refuse("w: ", error$message)
  )
  input$reading <- union(input$reading, weights$reading)
  result <- with_files(list(weights), "w", function(path) {
    as_result(run(c("round", input$argument, path), list(...), input))
  })
  names(result[["x"]]) <- if (length(names(w)) == length(result$x)) names(w) else colnames(matrix)
  result
}

ld_round_table <- function(table, base = NULL, ..., value = NULL, dimensions = NULL, hierarchy = list()) {
  if (!is.list(hierarchy) || is.data.frame(hierarchy) || length(names(hierarchy)) != length(hierarchy)) {
    refuse("give hierarchy as a list that is named by the dimensions")
  }
  encoded <- table_input(table, value, dimensions)
  answer <- with_files(lapply(hierarchy, hierarchy_input), "hierarchy", function(paths) {
    options <- list(base = base, hierarchy = sprintf("%s=%s", names(hierarchy), paths), with_values = TRUE, ...)
    run(c("round-table", "-"), options, encoded$input)
  })
  if (length(answer[["values"]]) != encoded$input$size) {
    stop("lindisc read ", length(answer[["values"]]), " of the table's ", encoded$input$size, " figures", call. = FALSE)
  }
  as_result(answer, encoded$restore(from_fraction(unlist(answer[["values"]]))))
}

ld_round_lp <- function(model, ...) {
  as_result(run(c("round-lp", as_path(model)), list(...)))
}

ld_points <- function(population = NULL, count, ...) {
  if (is.null(population)) {
    return(as_result(run("points", list(count = count, ...))))
  }
  input <- matrix_input(population, flat_is_column = TRUE)
  answer <- run("points", list(from = input$argument, count = count, ...), input)
  rows <- unlist(answer[["rows"]])
  if (is_path(population)) {
    return(as_result(answer))
  }
  as_result(answer, if (length(dim(population)) == 2) population[rows, , drop = FALSE] else population[rows])
}
