-- Switzerland's energy balance: open data set 115 of the Swiss Federal Office of Energy.
local matrix = require "refcarbon.importers.matrix"
local rc = require "refcarbon"

return {
  ---@param file rc.File
  ---@return boolean
  recognise = function(file)
    local header = not file.sheets[2] and file:sheet():row(1) or {}
    return header[1] == "Jahr" and header[2] == "Rubrik" and header[3] == "Energietraeger" and header[4] == "TJ"
  end,
  ---@param file rc.File
  ---@param out rc.Out
  ---@param options table
  read = function(file, out, options)
    matrix.read(file, out, options, {
      country = "CHE",
      unit = "TJ",
      basis = "net",
      empty = "NA",
      lacks = { "aviation_bunkers", "marine_bunkers" },
      mapping = rc.read "switzerland.csv",
    })
  end,
}
