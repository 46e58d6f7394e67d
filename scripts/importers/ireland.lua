-- Ireland's National Energy Balance, from the Sustainable Energy Authority of Ireland.
local matrix = require "refcarbon.importers.matrix"
local rc = require "refcarbon"

---@param file rc.File
---@return string? unit that of the first sheet, whose corner holds it and the year
local function unit_of(file)
  local header = (file.sheets[1] or ""):find("^%d%d%d%d$") and file:sheet():row(1)
  return header and header[2]:find("^NACE") and header[1]:match("Units = (%S+)") or nil
end

return {
  ---@param file rc.File
  ---@return boolean
  recognise = function(file)
    return unit_of(file) ~= nil
  end,
  ---@param file rc.File
  ---@param out rc.Out
  ---@param options table
  read = function(file, out, options)
    matrix.read(
      file,
      out,
      options,
      { country = "IRL", unit = unit_of(file), basis = "net", mapping = rc.read "ireland.csv" }
    )
  end,
}
