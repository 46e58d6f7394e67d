-- The one way out for a run's notices. It marks those that the inventory accepts, and holds back those of a country
-- and year until the end, so that one which recurs stands once.
local acceptances = require "lua.run.acceptances"
local core = require "core"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local recurring = require "lua.run.recurring"
local tables = require "lua.api.tables"

---@class private.Notices
---@field tell fun(notice: private.Message) takes one
---@field out fun(notice: private.Message)
---@field held? private.Message[] nil once they have been given
---@field accept private.Acceptance[]
---@field used table<integer, true> the numbers of the acceptances that have covered something
---@field dataset? table
local Notices = {}
Notices.__index = Notices

---@param self private.Notices
---@param notice private.Message
local function add(self, notice)
  local reason = acceptances.for_notice(self.accept, notice, self.dataset, self.used)
  if reason then
    notice = lists.merge(notice, { accepted = reason })
  end
  if self.held and notice.country and notice.year then
    table.insert(self.held, notice)
  else
    self.out(notice)
  end
end

---@param out fun(notice: private.Message)
---@param accept? private.Acceptance[]
---@return private.Notices
function Notices.new(out, accept)
  local self = setmetatable({ out = out, held = {}, accept = accept or {}, used = {} }, Notices)
  ---@param notice private.Message
  function self.tell(notice)
    for _, each in ipairs(notice.all or { notice }) do
      add(self, each)
    end
  end
  return self
end

---Gives those that were held back. Later ones go straight out.
function Notices:flush()
  local held = self.held or {}
  self.held = nil
  for _, notice in ipairs(recurring.notices(held)) do
    self.out(notice)
  end
end
Notices.__close = Notices.flush

---The catalogue: each notice's id, its meaning, what to do, and the commands that give it, if not all do.
---@return table<string, {id: string, meaning: string, what_to_do: string, only_from: string?}>
function Notices.catalogue()
  local book, by_id = core.read(paths.home .. "/scripts/notices.csv", "notices.csv"), {}
  for _, row in ipairs((tables.sheets(book:open(), "notices.csv")[1].raw:records("other"))) do
    by_id[row.id] = row
  end
  book:close()
  return by_id
end

return Notices
