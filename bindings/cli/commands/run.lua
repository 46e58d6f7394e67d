local arguments = require "cli.arguments"
local results = require "lua.output.results"

---@param year private.Year
---@param given private.Arguments
---@return string
local function show(year, given)
  return results.show(year, given.format)
end

---@type private.Command
return {
  rank = 10,
  summary = "compute CO2 by the Reference Approach",
  usage = "PATH... [OPTION]...",
  example = "supply.csv --factors my-factors.csv --format csv",
  options = arguments.for_path(),
  paths = { least = 1 },
  columns = results.columns,
  show = show,
}
