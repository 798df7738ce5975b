# The commands on a frame of units.

naming_options <- c(
  "balance", "categories", "strata", "clusters", "weights", "proportional_to", "spread", "of", "selected"
)

on_frame <- function(command, frame, options, also_used = character()) {
  # A bad option is refused before the frame is encoded for it.
  as_flags(options[names(options) != "progress"])
  used <- c(unlist(lapply(options[names(options) %in% naming_options], as.character)), also_used)
  run(c(command, "-"), options, frame_input(frame, used))
}

ld_sample <- function(frame, size = NULL, balance = NULL, strata = NULL, ...) {
  frame <- as_units(frame)
  options <- list(size = size, balance = balance, strata = strata, with_values = TRUE, ...)
  answer <- on_frame("sample", frame, options, Filter(is.character, options[["size_per_stratum"]]))
  as_result(answer, with_columns(frame, lapply(answer[["values"]], as_vector)))
}

ld_assign <- function(frame, arms = 2, balance = NULL, strata = NULL, ...) {
  frame <- as_units(frame)
  options <- list(arms = arms_option(arms), balance = balance, strata = strata, with_values = TRUE, ...)
  answer <- on_frame("assign", frame, options)
  levels <- vapply(answer[["arms"]], `[[`, "", "name")
  as_result(answer, with_columns(frame, lapply(answer[["values"]], function(arm) factor(unlist(arm), levels))))
}

# From a number of arms, their names, or their shares with or without names.
arms_option <- function(arms) {
  if (length(arms) == 1 && is.null(names(arms))) {
    return(arms)
  }
  has_shares <- !is.null(names(arms))
  if (is.numeric(arms) && !has_shares) {
    refuse("arms is a number, or names, or shares with names, as in c(train = 0.8, test = 0.2)")
  }
  names <- if (has_shares) names(arms) else as.character(arms)
  if (any(grepl("[,=]", names))) {
    refuse("the name of an arm cannot hold a comma or an equals sign")
  }
  paste0(as_utf8(names), "=", if (has_shares) to_text(unlist(arms)) else "1", collapse = ",")
}

ld_integerize <- function(frame, weights, balance = NULL, strata = NULL, ...) {
  frame <- as_units(frame)
  options <- list(weights = weights, balance = balance, strata = strata, with_values = TRUE, ...)
  answer <- on_frame("integerize", frame, options)
  as_result(answer, with_columns(frame, lapply(answer[["values"]], as_vector)))
}

ld_estimate <- function(frame, of, balance = NULL, strata = NULL, ...) {
  frame <- as_units(frame)
  by_default <- names(frame)[tolower(names(frame)) %in% c("selected", "probability")]
  as_result(on_frame("estimate", frame, list(of = of, balance = balance, strata = strata, ...), by_default))
}
