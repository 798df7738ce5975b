# NumPy's format, version 3, in which doubles cross as they are.

# The header is padded to a multiple of this, with the signature and the length before it.
npy_alignment <- 64
npy_prefix_bytes <- 12

# `type` is a Python literal. Items follow in R's order, column by column.
write_npy_header <- function(connection, type, sides) {
  shape <- paste0(sprintf("%.0f", sides), ",", collapse = "")
  header <- charToRaw(sprintf("{'descr': %s, 'fortran_order': True, 'shape': (%s)}", type, shape))
  padding <- -(npy_prefix_bytes + length(header) + 1) %% npy_alignment
  header <- c(header, charToRaw(paste0(strrep(" ", padding), "\n")))
  writeBin(c(as.raw(0x93), charToRaw("NUMPY"), as.raw(c(3, 0))), connection)
  writeBin(length(header), connection, size = 4, endian = "little")
  writeBin(header, connection)
}

python_string <- function(text) {
  escaped <- gsub("(['\\\\])", "\\\\\\1", as_utf8(text))
  sprintf("'%s'", gsub("\n", "\\n", escaped, fixed = TRUE))
}

write_doubles <- function(values, connection) {
  writeBin(as.double(values), connection, endian = "little")
}
