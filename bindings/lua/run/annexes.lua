-- The subfolders of the shipped sets, which a run reads only when a year needs them.
local contexts = require "lua.sandbox.context"
local core = require "core"
local factor_sets = require "lua.load.factor_sets"
local lists = require "lua.sandbox.lists"

---By a plan's dataset, and then by folder.
---@type table<table, table<string, {annex: table, files: string[]}>>
local read = setmetatable({}, { __mode = "k" })

---@param year private.Year
---@param folder string
return function(year, folder)
  local country = year.owner
  local own = lists.table_at(read, country.plan.dataset)
  if not own[folder] then
    local context = country.context:quiet():with { usage = contexts.new_usage() }
    local annex = core.off_the_clock(factor_sets.annex, context, country.plan, folder)
    own[folder] = { annex = annex, files = lists.keys(context.usage.files) }
  end
  for _, name in ipairs(own[folder].files) do
    country.context:note_file(name)
  end
  year.raw:attach(own[folder].annex)
end
