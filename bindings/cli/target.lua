-- Turns the command line's PATH and options into an inventory, and says what its scripts may read.
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local inventory = require "lua.inventory"
local lists = require "lua.lists"
local paths = require "lua.paths"
local workspace = require "lua.workspace"

local target = {}

---Makes a workspace the current one.
---@param root string
---@param given private.Arguments
---@return private.Workspace
function target.workspace(root, given)
  local space = workspace.new(root, true)
  space.on_notice, space.on_progress = console.notice, console.progress
  for _, path in ipairs(given.allow_read or {}) do
    space:allow(core.real_path(path) or arguments.misuse('--allow-read names "%s", which does not exist', path))
  end
  workspace.current = space
  return space
end

---The folder of a file or folder that the user named.
---@param path string absolute
---@return string
function target.folder_of(path)
  return path == "-" and paths.absolute(".") or core.kind_of(path) == "folder" and path or paths.folder(path)
end

---@param path string absolute
---@return boolean
function target.is_inventory(path)
  return path:find("%.lua$") ~= nil or core.kind_of(path .. "/inventory.lua") ~= nil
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

---@class private.Request what a run depends on. A manifest keeps it, with paths from the root.
---@field paths string[]
---@field factors? string[]
---@field adjust? table[] each a script, and its options by name
---@field importer? string
---@field option? table<string, any>
---@field country? string[]
---@field year? string[]
---@field basis? string
---@field sheet? string
---@field unit? string
---@field decimal? string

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
  for i, set in ipairs(given.factors or {}) do
    local is_shipped = paths.is_bare(set) and core.kind_of(paths.home .. "/factors/" .. set)
    lists.branch(request, "factors")[i] = is_shipped and set or from_root(set)
  end
  for i, text in ipairs(given.adjust or {}) do
    local script, rest = text:match("^(.-)(,[%w_]+=.*)$")
    script = script or text
    local step = { script = paths.is_bare(script) and script or from_root(script) }
    for name, value in (rest or ""):gsub(",([%w_]+=)", "\0%1"):gmatch("\0([%w_]+)=([^\0]*)") do
      lists.branch(step, "options")[name] = option(value)
    end
    lists.branch(request, "adjust")[i] = step
  end
  for _, setting in ipairs(given.option or {}) do
    local name, value = setting:match("^(.-)=(.*)$")
    lists.branch(request, "option")[name] = option(value)
  end
  request.importer = given.importer and (paths.is_bare(given.importer) and given.importer or from_root(given.importer))
  return request, root, named
end

---@param parsed private.Inventory
---@param field string
---@param chosen? table
---@param option string
local function narrow(parsed, field, chosen, option)
  for item in lists.pairs(chosen or {}) do
    if parsed[field] and not parsed[field][item] then
      error(
        ("the inventory is for %s, not %s; change it, or leave out --%s"):format(
          table.concat(lists.keys(parsed[field]), ", "),
          item,
          option
        ),
        0
      )
    end
  end
  -- What a file leaves out comes from the inventory first, so choosing one year of many must not supply it.
  parsed.unsettled =
    lists.merge(parsed.unsettled, { [option] = parsed[field] and #lists.keys(parsed[field]) > 1 or nil })
  parsed[field], parsed.narrowed = chosen or parsed[field], parsed.narrowed or chosen ~= nil
end

---The inventory that a request stands for, read in the current workspace.
---@param request private.Request
---@return private.Inventory
function target.inventory(request)
  local root = workspace.current.root
  local parsed
  local first = request.paths[1] == "-" and "-" or paths.join(root, request.paths[1])
  for i, path in ipairs(request.paths) do
    if #request.paths > 1 and target.is_inventory(paths.join(root, path)) then
      arguments.misuse(
        '"%s" is an inventory, so it must be the only PATH; list more data in it',
        paths.base(request.paths[i])
      )
    end
  end
  if target.is_inventory(first) then
    workspace.current:allow(root)
    parsed = inventory.load(first)
  else
    parsed = inventory.parse { data = request.paths }
  end
  for _, source in ipairs(inventory.sources(request.factors, "factors", root)) do
    source.is_last = true
    table.insert(parsed.factors, source)
  end
  for i, step in ipairs(request.adjust or {}) do
    parsed.last_adjust[i] = inventory.steps({ lists.merge(step.options, { step.script }) }, "adjustments", root)[1]
  end
  narrow(parsed, "countries", inventory.countries(request.country), "country")
  narrow(parsed, "years", inventory.years(request.year), "year")
  parsed.own_basis = request.basis and request.basis ~= parsed.basis and parsed.basis or nil
  parsed.basis = request.basis or parsed.basis
  parsed.defaults = lists.merge(
    parsed.defaults,
    request.option,
    { importer = request.importer, sheet = request.sheet, unit = request.unit, decimal = request.decimal }
  )
  return parsed
end

---@param given private.Arguments
---@param typed_paths? string[] in place of the command's own
---@return private.Inventory
---@return private.Request
function target.open(given, typed_paths)
  local request, root, named = target.request(given, typed_paths)
  local space = target.workspace(root, given)
  space.hashes = given.out and {}
  for _, path in ipairs(named) do
    space:allow(path)
  end
  return target.inventory(request), request
end

return target
