local arguments = require "cli.arguments"
local console = require "cli.console"
local format = require "cli.format"
local job = require "cli.job"
local results = require "cli.results"

---@param given private.Arguments
---@return integer?
local function run(given)
  local printer = format.printer(given.format, results.columns, console.write)
  local status = job.run(given, {
    ---@param state private.State
    each = function(state)
      results.print(printer, state)
    end,
  })
  printer:finish()
  return status
end

---@type private.Command
return {
  rank = 10,
  summary = "compute CO2 by the Reference Approach",
  usage = "PATH... [OPTION]...",
  example = "supply.csv --factors my-factors.csv --format csv",
  options = arguments.for_path(),
  paths = { least = 1 },
  run = run,
}
