-- The inventory that some paths and options stand for.
local core = require "core"
local inventory = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"

local requests = {}

---@class private.Request what a run depends on. A manifest keeps it, with paths from the root.
---@field paths string[]
---@field replace? string[]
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
---@field key_categories? rc.KeyCategoryOptions

---@param path string absolute
---@return boolean
function requests.is_inventory(path)
  return path:find("%.lua$") ~= nil or core.kind_of(path .. "/inventory.lua") ~= nil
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
  if chosen then
    parsed.narrowed = parsed.narrowed or { countries = parsed.countries, years = parsed.years }
    parsed[field] = chosen
  end
end

---@param context private.Context
---@param request private.Request
---@return private.Inventory
function requests.inventory(context, request)
  local root = context.space.root
  local parsed
  local first = request.paths[1] == "-" and "-" or paths.join(root, request.paths[1])
  for _, path in ipairs(request.paths) do
    if #request.paths > 1 and requests.is_inventory(paths.join(root, path)) then
      local text = 'refcarbon: "%s" is an inventory, so it must be the only PATH; list more data in it'
      error(core.failure("usage", text:format(paths.base(path))), 0)
    end
  end
  if requests.is_inventory(first) then
    context.space:allow(root)
    parsed = inventory.load(context, first)
  else
    parsed = inventory.parse(context, { data = request.paths })
  end
  for _, source in ipairs(inventory.sources(context, request.replace, "data", root)) do
    for i = #parsed.data, 1, -1 do
      if parsed.data[i].path == source.path then
        source = table.remove(parsed.data, i)
      end
    end
    source.replaces = true
    table.insert(parsed.data, source)
  end
  for _, source in ipairs(inventory.sources(context, request.factors, "factors", root)) do
    source.is_last = true
    table.insert(parsed.factors, source)
  end
  for i, step in ipairs(request.adjust or {}) do
    parsed.last_adjust[i] = inventory.steps({ lists.merge(step.options, { step.script }) }, "adjustments", root)[1]
  end
  narrow(parsed, "countries", inventory.countries(context, request.country), "country")
  narrow(parsed, "years", inventory.years(request.year), "year")
  if request.key_categories then
    local own = require("lua.api.key_categories").parse(request.key_categories, root)
    parsed.key_categories = lists.merge(parsed.key_categories, own)
  end
  parsed.request = request
  parsed.own_basis = request.basis and request.basis ~= parsed.basis and parsed.basis or nil
  parsed.basis = request.basis or parsed.basis
  parsed.defaults = lists.merge(
    parsed.defaults,
    request.option,
    { importer = request.importer, sheet = request.sheet, unit = request.unit, decimal = request.decimal }
  )
  return parsed
end

return requests
