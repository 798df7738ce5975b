# The commands that round a vector, a table or a model, or choose points.

ld_round <- function(matrix, w, ...) {
  if (setequal(names(w), colnames(matrix)) && !identical(names(w), colnames(matrix))) {
    refuse("w has the columns' names in another order; give w[colnames(matrix)]")
  }
  input <- matrix_input(matrix)
  weights <- matrix_input(w, flat_is_column = TRUE)
  input$reading <- union(input$reading, weights$reading)
  result <- with_files(list(w = weights), function(path) {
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
  answer <- with_files(lapply(hierarchy, hierarchy_input), function(paths) {
    options <- list(base = base, hierarchy = sprintf("%s=%s", names(hierarchy), paths), with_values = TRUE, ...)
    run(c("round-table", "-"), options, encoded$input)
  })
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
