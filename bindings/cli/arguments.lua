-- The command line: its options, and the help that is made from them.
local core = require "core"
local defaults = require "lua.api.defaults"
local factor_sets = require "lua.load.factor_sets"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local strict = require "lua.sandbox.strict"

---@class private.Arguments the options by name, with "_" for "-"
---@field paths string[]
---@field [string] any

---@class private.Option
---@field help string
---@field value? string what it takes, for the help; a switch takes nothing
---@field many? boolean
---@field choices? string[]
---@field read? fun(text: string): any nil if the text will not do
---@field wants? string what `read` accepts
---@field default? any
---@field shipped? string|fun(): string[] the kind of shipped scripts that it takes, or a list of names

local arguments = {}

---@param format string
---@param ... any
---@return any never
function arguments.misuse(format, ...)
  error(core.failure("usage", "refcarbon: " .. format:format(...)), 0)
end

---@param text string
---@return number?
local function positive(text)
  local number = tonumber(text)
  return number and number > 0 and number < math.huge and number or nil
end

---@param text string
---@return string?
local function years(text)
  local first, last, problem = core.years(text)
  if problem then
    arguments.misuse("%s", problem)
  end
  return first and first <= last and text or nil
end

---@param text string
---@return string?
local function setting(text)
  return text:find("^[%w_]+=") and text or nil
end

---@param least integer
---@param most? integer
---@return fun(text: string): integer?
function arguments.whole(least, most)
  ---@param text string
  ---@return integer?
  return function(text)
    local number = math.tointeger(tonumber(text))
    return number and number >= least and number <= (most or number) and number or nil
  end
end

---A command adds its own options here.
---@type table<string, private.Option>
arguments.options = {
  factors = { value = "SET", many = true, help = "layer a name, folder or file", shipped = factor_sets.editions },
  adjust = { value = "SCRIPT", many = true, help = "run it last, as SCRIPT,name=value", shipped = "adjustments" },
  replace = { value = "FILE", many = true, help = "data whose rows replace the other files' figures" },
  country = { value = "C", many = true, help = "only this country; also for files that name none" },
  year = {
    value = "Y",
    many = true,
    read = years,
    wants = "a year such as 2019, or 1990-2019",
    help = "only this year or range; also for files that name none",
  },
  basis = { choices = core.bases, help = "the basis of energy, and of rows that state none" },
  format = { choices = { "text", "csv", "json" }, default = "text", help = "how to print the result (text)" },
  out = { value = "DIR", help = "also write the results, ledger, tables, report and manifest" },
  strict = { help = "end with status 3 if there is any notice" },
  verbose = { help = "list every notice with its id, and every error" },
  messages = { choices = { "text", "json" }, help = "how to write notices and errors (text)" },
  importer = { value = "NAME", help = 'a name, a script, or "table"', shipped = "importers" },
  option = {
    value = "NAME=VALUE",
    many = true,
    read = setting,
    wants = "NAME=VALUE",
    help = "an option for the importer",
  },
  sheet = { value = "NAME", help = "the sheet of a workbook to read" },
  unit = { value = "UNIT", help = "the unit of values that have none" },
  decimal = { choices = defaults.decimal_marks, help = "the decimal mark, where a file leaves it in doubt" },
  depth = {
    value = "N",
    read = arguments.whole(1),
    wants = "a whole number from 1",
    help = "how deep to go: 1 is the category 1, 3 is 1.A.1",
  },
  fuel = { value = "F", help = "only this fuel" },
  category = { value = "CODE", help = "only this category, with all below it" },
  gwp = {
    choices = { "AR5", "AR4", "AR6", "AR6-fossil", "SAR" },
    default = defaults.gwp,
    help = "the warming potentials (AR5)",
  },
  threads = {
    value = "N",
    read = arguments.whole(1, 256),
    wants = "a whole number from 1 to 256",
    help = "changes the speed, never the result (all cores)",
  },
  ["allow-read"] = { value = "PATH", many = true, help = "let scripts read this file or folder too" },
  ["time-limit"] = {
    value = "SECONDS",
    read = positive,
    wants = "a number above 0",
    default = 10,
    help = "for each call into a script (10)",
  },
  ["memory-limit"] = {
    value = "MB",
    read = positive,
    wants = "a number above 0",
    default = 1024,
    help = "for each call into a script (1024)",
  },
}

arguments.limits = { "allow-read", "time-limit", "memory-limit" }

---The options of every command that reads a PATH, after the command's own.
---@param ... string
---@return string[]
function arguments.for_path(...)
  local shared = {
    "factors",
    "adjust",
    "replace",
    "country",
    "year",
    "basis",
    "format",
    "out",
    "strict",
    "verbose",
    "messages",
    "importer",
    "option",
    "sheet",
    "unit",
    "decimal",
    "threads",
  }
  return lists.join({ ... }, shared, arguments.limits)
end

---@param name string
---@param option private.Option
---@param text string
---@return any
local function read_value(name, option, text)
  if option.choices then
    local choice, problem = strict.match("--" .. name, text, option.choices)
    return choice or arguments.misuse("%s", problem)
  elseif option.read then
    return option.read(text) or arguments.misuse('--%s cannot be "%s"; give %s', name, text, option.wants)
  end
  return text ~= "" and text or arguments.misuse("--%s is empty; give it a value", name)
end

---@param given private.Arguments
---@param command private.Command
---@param words string[] the option, and what follows it
local function take_option(given, command, words)
  local name, inline = table.remove(words, 1):match("^%-%-?([^=]*)(.*)$")
  local option, key = arguments.options[name], name:gsub("-", "_")
  if not lists.set(command.options)[name] then
    local near = core.nearest(name, command.options)
    arguments.misuse(
      "%s has no option --%s; %s",
      given.command,
      name,
      near and ("did you mean --%s?"):format(near) or "see its --help"
    )
  end
  local value
  if option.value or option.choices then
    local text = inline ~= "" and inline:sub(2) or not (words[1] or "--"):find("^%-%-") and table.remove(words, 1)
    value = read_value(
      name,
      option,
      text or arguments.misuse("--%s needs a value; see refcarbon %s --help", name, given.command)
    )
  else
    value = inline == "" or arguments.misuse("--%s takes no value", name)
  end
  if option.many then
    table.insert(lists.table_at(given, key), value)
  else
    given[key] = (given[key] == nil or given[key] == value) and value
      or arguments.misuse("--%s is given twice; keep one", name)
  end
end

---@param name string
---@param command private.Command
---@param words string[]
---@return private.Arguments
function arguments.parse(name, command, words)
  local given = { command = name, paths = {} }
  while words[1] do
    if words[1] == "--help" or words[1] == "-h" then
      given.help = true
      return given
    elseif words[1]:find("^%-.") and words[1] ~= "--" then
      take_option(given, command, words)
    elseif words[1] == "--" or command.raw_tail then
      table.move(words, words[1] == "--" and 2 or 1, #words, #given.paths + 1, given.paths)
      break
    else
      table.insert(given.paths, table.remove(words, 1))
    end
  end
  if #given.paths < command.paths.least or #given.paths > (command.paths.most or math.huge) then
    arguments.misuse("usage: refcarbon %s %s; see its --help", name, command.usage)
  end
  for option_name, option in pairs(arguments.options) do
    local key = option_name:gsub("-", "_")
    given[key] = given[key] or option.default
  end
  return given
end

---@param name string
---@param command private.Command
---@return string
function arguments.help(name, command)
  local lines =
    { ("Usage: refcarbon %s %s\n\n%s.\n"):format(name, command.usage, command.summary:gsub("^.", string.upper)) }
  if command.usage:find("PATH%.%.%.") then
    lines[2] = "PATH is an inventory script, a folder with inventory.lua, or data files (- for standard input).\n"
  end
  lines[#lines + 1] = "Options:"
  for _, option_name in ipairs(command.options) do
    local option = arguments.options[option_name]
    local shipped = option.shipped
    local names = type(shipped) == "string" and paths.shipped_scripts(shipped)
      or type(shipped) == "function" and shipped()
    local form = ("--%s %s"):format(option_name, option.value or table.concat(option.choices or {}, "|"))
    lines[#lines + 1] = ("  %-24s %s%s"):format(
      form,
      (command.option_help or {})[option_name] or option.help,
      names and (" (shipped: %s)"):format(table.concat(names, ", ")) or ""
    )
  end
  lines[#lines + 1] = ("  %-24s %s\n\nExample:\n  refcarbon %s %s\n"):format(
    "--help",
    "show this text",
    name,
    command.example
  )
  return table.concat(lines, "\n")
end

---@param names string[]
---@return string
function arguments.overview(names)
  local lines = {}
  for _, name in ipairs(names) do
    local command = require("cli.commands." .. name)
    lines[command.rank] = ("  %-15s %s"):format(name, command.summary)
  end
  local ranked = {}
  for _, line in lists.pairs(lines) do
    ranked[#ranked + 1] = line
  end
  return ([[
Usage: refcarbon COMMAND [ARGUMENT]...

Computes the energy sector of a country's greenhouse gas inventory, and the IPCC Reference Approach.

Commands:
%s

Each command has --help. "refcarbon --version" gives the version.
Exit status: 0 done; 1 bad input or script; 2 bad usage; 3 a check, test or verification failed.

Example:
  refcarbon run supply.csv
]]):format(table.concat(ranked, "\n"))
end

return arguments
