# Arguments as the command's options.

list_options <- c("balance", "categories", "strata", "spread", "of", "sbatch", "hierarchy", "by", "clusters")
path_options <- c("certificate", "checkpoint", "plot", "job_dir", "output")
yes_or_no_options <- c("totals", "header", "labels")
switches <- c(
  "balance_missing", "exact_weights", "keep_whole", "mean", "nearest_total", "nonresponse", "stats", "tight",
  "transpose", "unbiased", "with_probabilities", "with_values", "within_strata"
)

as_flags <- function(options) {
  options <- Filter(Negate(is.null), options)
  if (sum(nzchar(names(options))) < length(options)) {
    refuse("give each option by its name, as in seed = 1")
  }
  unlist(Map(as_flag, names(options), options), use.names = FALSE)
}

as_flag <- function(name, value) {
  require_option(name, value)
  option <- paste0("--", chartr("_", "-", name))
  if (name %in% yes_or_no_options && is.logical(value)) {
    return(paste0(option, if (value) "=yes" else "=no"))
  }
  if (name %in% switches) {
    return(option[as.logical(value)])
  }
  text <- if (is.numeric(value)) sub("Inf", "inf", to_text(value)) else as.character(value)
  sprintf("%s=%s", option, as_utf8(if (name %in% path_options) path.expand(text) else text))
}

require_option <- function(name, value) {
  is_answer <- name %in% c(switches, yes_or_no_options)
  if (name %in% switches && anyNA(as.logical(value))) {
    refuse(name, " is TRUE or FALSE")
  }
  if (!is.atomic(value) || anyNA(value) || (is.logical(value) && !is_answer)) {
    refuse(name, " takes numbers or text, such as a column's name in quotes")
  }
  if (!(name %in% list_options) && length(value) != 1) {
    refuse(name, " takes one value, such as a column's name, not ", length(value))
  }
}

# In the C locale, R knows no encoding for text from a file or a script. If that is valid UTF-8, it is taken as such.
as_utf8 <- function(text) {
  if (!l10n_info()[["Latin-1"]]) {
    is_unmarked <- Encoding(text) == "unknown" & validUTF8(text)
    text[is_unmarked] <- iconv(text[is_unmarked], "UTF-8", "UTF-8")
  }
  enc2utf8(text)
}

as_path <- function(path) {
  if (!is_path(path)) {
    refuse("expected the name of a file")
  }
  path <- path.expand(path)
  if (startsWith(path, "-")) file.path(".", path) else path
}

is_path <- function(x) {
  is.character(x) && length(x) == 1 && is.null(dim(x))
}
