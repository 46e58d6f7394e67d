-- Turns the command line's PATH and options into an inventory, and says what its scripts may read.
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local contexts = require "lua.sandbox.context"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local rc = require "lua.module.rc"
local requests = require "lua.load.request"
local workspace = require "lua.sandbox.workspace"

local target = {}

---The notices of a workbook that `check` gives as findings, with their size.
local found_by_check = lists.set { "workbook_arithmetic", "excluded_carbon_differs", "taken_as_given", "total_kept" }

---The checks work out the sector's emissions. What those rest on is told by the commands that print them.
local about_emissions = lists.set { "factor_notice", "range_midpoint", "autoproducers" }

---Figures by category need no supply, so its absence is not told beside them.
---@param given private.Arguments
---@return fun(notice: private.Message)
local function teller(given)
  local is_by_category = given.command == "emissions" or given.command == "key-categories" or given.by == "category"
  local untold = given.command == "check" and found_by_check or { no_supply = is_by_category or given.category }
  ---@param notice private.Message
  return function(notice)
    if given.out or not (untold[notice.kind] or notice.from_check and about_emissions[notice.kind]) then
      console.notice(notice)
    end
  end
end

---@param root string
---@param given private.Arguments
---@return private.Context
function target.context(root, given)
  local space = workspace.new(root, rc, true)
  for _, path in ipairs(given.allow_read or {}) do
    space:allow(core.real_path(path) or arguments.misuse('--allow-read names "%s", which does not exist', path))
  end
  local context = contexts.new(space, teller(given))
  ---@param question private.Question
  local function ask(question)
    console.ask(context, question)
  end
  return context:with { ask = ask, print = console.print, progress = console.progress, threads = given.threads }
end

---The folder of a file or folder that the user named.
---@param path string absolute
---@return string
function target.folder_of(path)
  return path == "-" and paths.absolute(".") or core.kind_of(path) == "folder" and path or paths.folder(path)
end

---@param text string
---@return any
local function typed(text)
  if text:lower() == "true" or text:lower() == "false" then
    return text:lower() == "true"
  end
  local percent = tonumber(text:match("^(.-) ?%%$") or "")
  return percent and percent / 100 or tonumber(text) or text
end

---@param given private.Arguments
---@param typed_paths? string[]
---@return private.Request request
---@return string root
---@return string[] named the files that the user named
function target.request(given, typed_paths)
  typed_paths = typed_paths or given.paths
  local named, root = {}, target.folder_of(typed_paths[1] == "-" and "-" or paths.absolute(typed_paths[1]))
  ---@param path string
  ---@return string
  local function from_root(path)
    named[#named + 1] = path == "-" and path or paths.absolute(path)
    return path == "-" and path or "./" .. paths.relative(named[#named], root)
  end
  ---@param text string
  ---@return any
  local function option(text)
    return core.kind_of(text) == "file" and from_root(text) or typed(text)
  end

  local request = {
    paths = {},
    country = given.country,
    year = given.year,
    basis = given.basis,
    sheet = given.sheet,
    unit = given.unit,
    decimal = given.decimal,
  }
  for i, path in ipairs(typed_paths) do
    local is_folder = core.kind_of(path .. "/inventory.lua") ~= nil
    request.paths[i] = is_folder and from_root(path):gsub("%.$", "inventory.lua") or from_root(path)
  end
  for i, path in ipairs(given.replace or {}) do
    lists.table_at(request, "replace")[i] = from_root(path)
  end
  for i, set in ipairs(given.factors or {}) do
    local is_shipped = paths.is_bare(set) and core.kind_of(paths.home .. "/factors/" .. set)
    lists.table_at(request, "factors")[i] = is_shipped and set or from_root(set)
  end
  for i, text in ipairs(given.adjust or {}) do
    local script, rest = text:match("^(.-)(,[%w_]+=.*)$")
    script = script or text
    local step = { script = paths.is_bare(script) and script or from_root(script) }
    for name, value in (rest or ""):gsub(",([%w_]+=)", "\0%1"):gmatch("\0([%w_]+)=([^\0]*)") do
      lists.table_at(step, "options")[name] = option(value)
    end
    lists.table_at(request, "adjust")[i] = step
  end
  for _, setting in ipairs(given.option or {}) do
    local name, value = setting:match("^(.-)=(.*)$")
    lists.table_at(request, "option")[name] = option(value)
  end
  for name, value in lists.pairs(given.key_categories or {}) do
    local is_path = name == "grouping" or name == "other_sectors"
    lists.table_at(request, "key_categories")[name] = is_path and from_root(value) or value
  end
  request.importer = given.importer and (paths.is_bare(given.importer) and given.importer or from_root(given.importer))
  return request, root, named
end

---@param given private.Arguments
---@param typed_paths? string[] in place of the command's own
---@return private.Context
---@return private.Inventory
function target.open(given, typed_paths)
  local request, root, named = target.request(given, typed_paths)
  local context = target.context(root, given)
  context.space.hashes = given.out and {}
  for _, path in ipairs(named) do
    context.space:allow(path)
  end
  return context, requests.inventory(context, request)
end

return target
