-- Finds the command, runs it, and turns how it ends into an exit status.
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local strict = require "lua.strict"

---@class private.Command
---@field rank integer its place in the list of commands
---@field summary string
---@field usage string
---@field example string
---@field options string[]
---@field paths {least: integer, most: integer?}
---@field raw_tail? boolean what follows its first path is not for us
---@field run? fun(given: private.Arguments): integer? the exit status, if not 0
---@field show? fun(printer: private.Printer, state: private.State, given: private.Arguments) in its place: prints one
---country and year of the PATH
---@field columns? string[] of what `show` prints

local names = {}
for _, module in ipairs(core.modules) do
  names[#names + 1] = module:match("^cli%.commands%.(.*)")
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
  given.read_line, console.verbose = read_line, given.verbose
  core.set_limits(given.time_limit, given.memory_limit)
  local status
  if command.run then
    status = command.run(given)
  else
    status = require("cli.job").print(given, command.columns, command.show)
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
    local misuse = type(status) == "table" and rawget(status, "misuse")
    console.tell(misuse or tostring(status))
    return misuse and 2 or 1
  end
  return status --[[@as integer]]
end
