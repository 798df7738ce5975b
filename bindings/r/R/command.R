# Finds the command.

oldest_version <- "0.3.0"

how_to_install <- paste(
  "To install it, with the .NET 10 SDK, run this in a clone of the project:",
  "  dotnet pack -c Release -o artifacts/packages -p:ThisPlatformOnly=true",
  "  dotnet tool install -g Lindisc.Tool --add-source artifacts/packages",
  "If it is not on the PATH, say where it is with options(lindisc.command = \"/path/to/lindisc\").",
  sep = "\n"
)

# The commands whose version was found good, each with the time at which its file was changed.
accepted <- new.env()

# The latest search for the command, and what it found. A search starts a process, which takes as long as a small call.
latest <- new.env()

ld_command <- function() {
  path <- find_command()
  if (!identical(accepted[[path]], file.mtime(path))) {
    require_version(path)
    accepted[[path]] <- file.mtime(path)
  }
  path
}

find_command <- function() {
  named <- getOption("lindisc.command", Sys.getenv("LINDISC"))

  # A program that starts from the desktop often has no .NET tools on its PATH.
  home <- Sys.getenv(if (.Platform$OS.type == "windows") "USERPROFILE" else "HOME")
  candidates <- if (nzchar(named)) path.expand(named) else c("lindisc", file.path(home, ".dotnet", "tools", "lindisc"))
  search <- c(Sys.getenv("PATH"), candidates)
  if (identical(latest$search, search) && file.exists(latest$path)) {
    return(latest$path)
  }
  found <- Filter(nzchar, Sys.which(candidates))
  if (length(found) == 0) {
    refuse("the command '", candidates[1], "' was not found.\n", how_to_install, class = "lindisc_not_installed")
  }
  latest$search <- search
  latest$path <- found[[1]]
  latest$path
}

require_version <- function(path) {
  said <- suppressWarnings(system2(path, "--version", stdout = TRUE, stderr = TRUE))
  version <- regmatches(said[1], regexpr("^[0-9]+([.][0-9]+)+", said[1]))
  if (length(version) == 0) {
    refuse(path, " did not tell its version: ", paste(said, collapse = " "), "\n", how_to_install)
  }
  if (numeric_version(version) < oldest_version) {
    fault <- sprintf("%s has version %s, which is too old: this package needs %s.", path, version, oldest_version)
    refuse(fault, "\n", how_to_install)
  }
}
