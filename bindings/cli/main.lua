-- Finds the command, runs it, and turns how it ends into an exit status.
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local strict = require "lua.sandbox.strict"

---@class private.Command
---@field rank integer its place in the list of commands
---@field summary string
---@field usage string
---@field example string
---@field options string[]
---@field option_help? table<string, string> where an option does something else than for other commands
---@field paths {least: integer, most: integer?}
---@field raw_tail? boolean what follows its first path is not for us
---@field run? fun(given: private.Arguments, read_line: function): integer? the exit status, if not 0; else job.print
---@field columns? string[] of what it shows
---@field show? fun(year: private.Year, given: private.Arguments, shown: private.Shown): string on a worker's thread
---@field show_country? fun(years: private.Year[], given: private.Arguments, shown: private.Shown): string[] the same
---@field new_worker? function for work of its own

---By the kind of failure. Any other error gives 1.
local statuses = { usage = 2, interrupt = 130, closed = 141 }

local names = {}
for _, module in ipairs(core.modules) do
  local name = module:match("^cli%.commands%.(.*)")
  if name then
    names[#names + 1] = name
  end
end

---@param words string[]
---@param read_line function
---@return integer?
local function dispatch(words, read_line)
  local name = table.remove(words, 1)
  if name == "help" and words[1] then
    name, words = words[1], { "--help" }
  end
  if name == "--version" then
    return console.write("refcarbon ", core.version, "\n")
  elseif name == "--help" or name == "-h" or name == "help" then
    return console.write(arguments.overview(names))
  elseif not name then
    core.write(2, arguments.overview(names))
    return 2
  elseif strict.match("command", name, names) ~= name then
    arguments.misuse('unknown command "%s"%s', name, strict.hint(name, names))
  end
  local command = require("cli.commands." .. name)
  local given = arguments.parse(name, command, words)
  if given.help then
    return console.write(arguments.help(name, command))
  end
  console.verbose, console.outlasts_reader = given.verbose, given.out ~= nil
  console.records = given.messages == "json" and require "cli.records" or nil
  core.set_limits(given.time_limit, given.memory_limit)
  local status
  if command.run then
    status = command.run(given, read_line)
  else
    status = require("cli.job").print(given, command.columns, console.write)
  end
  console.finish()
  if given.strict and console.notices > 0 and not status then
    console.tell(("--strict: %d notice%s"):format(console.notices, console.notices > 1 and "s" or ""))
    return 3
  end
  return status
end

---@param words string[]
---@param read_line function
---@return integer
return function(words, read_line)
  local ok, status = pcall(dispatch, words, read_line)
  if ok then
    ok, status = pcall(console.flush, status or 0)
  end
  if not ok then
    local kind = core.failure_kind(status)
    console.finish()
    if kind ~= "closed" then
      console.fail(tostring(status))
    end
    return statuses[kind] or 1
  end
  return status --[[@as integer]]
end
