-- The one pass that tells of each part of an input that nothing used. It runs when all is read, for the parts that are
-- settled by then, and at the end of the run for the rest.
local account = require "lua.sandbox.account"

---@class private.Wording
---@field notice string its id
---@field one string the text, with a place for the part's name
---@field several? string the same, where the parts of one place stand together
---@field advice string

---@type table<private.PartKind, private.Wording>
local wordings = {
  column = {
    notice = "column_left_out",
    one = "the column %s is left out",
    several = "the columns %s are left out",
    advice = 'work what it says into the other columns, or name it "notes" if it changes no figure',
  },
  sheet = {
    notice = "sheet_left_out",
    one = "the sheet %s holds figures and is left out",
    several = "the sheets %s hold figures and are left out",
    advice = "to have one read, name its columns as ours; or choose the sheet that you want, with --sheet or sheet =",
  },
  option = {
    notice = "unused_option",
    one = "nothing reads the option %s",
    several = "nothing reads the options %s",
    advice = "check the spelling, or remove it",
  },
  adjustment = {
    notice = "unused_adjustment",
    one = "the adjustment %s never runs, so it changes nothing",
    advice = "check its years",
  },
  table = {
    notice = "unused_rows",
    one = "no row is for a country and year of this run, so the table changes nothing",
    advice = "check its columns",
  },
  factors = {
    notice = "unused_factors",
    one = "no row is for a fuel, country and year of this run, so these factors change nothing",
    advice = "check those columns",
  },
  hidden_factors = {
    notice = "unused_factors",
    one = "a later set or an adjustment hides every row that fits this run, so these factors change nothing",
    advice = "list them last, or leave them out",
  },
  technology = {
    notice = "unused_factors",
    one = "no fuel has the technology %s, so its factors change nothing",
    several = "no fuel has the technologies %s, so their factors change nothing",
    advice = "check the spelling here and in the data",
  },
  activity = {
    notice = "unused_factors",
    one = "the run has no amount of the activity %s, so its factors change nothing",
    several = "the run has no amount of the activities %s, so their factors change nothing",
    advice = "check the spelling, technology and category here and in the data",
  },
  uncertainty = {
    notice = "unused_option",
    one = "the inventory's uncertainty names %s, which is no fuel, group or flow",
    advice = "check the spelling, or remove it",
  },
}

local most_names = 6

---@param names string[]
---@return string
local function listed(names)
  local text = table.concat(names, ", ", 1, math.min(#names, most_names))
  return #names > most_names and ("%s and %d more"):format(text, #names - most_names) or text
end

---@param context private.Context
---@param is_end boolean every country and year has run soundly, so what is not used by now never is
return function(context, is_end)
  local groups, by_key = {}, {}
  for _, part in ipairs(context.account.parts) do
    local wording = wordings[part.kind]
    if (is_end or part.is_settled) and not account.is_used(context.account, part.kind, part.id) then
      account.use(context.account, part.kind, part.id)
      local key = wording.several and ("%s %s %s"):format(part.kind, part.place, part.advice) or part
      if not by_key[key] then
        by_key[key] = { part = part, names = {} }
        groups[#groups + 1] = by_key[key]
      end
      table.insert(by_key[key].names, part.name and ('"%s"'):format(part.name) or "with no heading")
    end
  end
  for _, group in ipairs(groups) do
    local part, wording = group.part, wordings[group.part.kind]
    local text = (group.names[2] and wording.several or wording.one):format(listed(group.names))
    local place = part.place and tostring(part.place)
    context.tell { kind = wording.notice, place = place, text = text .. "; " .. (part.advice or wording.advice) }
  end
end
