-- Argentina's energy balance as a series, from its energy ministry: a sheet for each product, and a row for each year.
local matrix = require "refcarbon.importers.matrix"
local rc = require "refcarbon"

return {
  ---@param file rc.File
  ---@return boolean
  recognise = function(file)
    local header = file.sheets[1] == "Electricidad" and file:sheet():row(2) or {}
    return header[1] == "KTEP" and header[2] == "PROD" and header[4] == "V.STK." and header[7] == "NO AP"
  end,
  ---@param file rc.File
  ---@param out rc.Out
  ---@param options table
  read = function(file, out, options)
    matrix.read(
      file,
      out,
      options,
      { country = "ARG", unit = "ktoe", basis = "net", mapping = rc.read "argentina.csv" }
    )
  end,
}
