-- What --messages json writes to standard error: one object on each line, for a program such as the page.
local core = require "core"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"

local records = {}

---@param kind string
---@param fields table
function records.write(kind, fields)
  local record = format.object(lists.join({ "type" }, lists.keys(fields)), lists.merge(fields, { type = kind }))
  core.write(2, format.json(record):gsub(",\n *", ", "):gsub("\n *", ""), "\n")
end

---@param place? string as refcarbon prints it
---@return {place: string?, file: string?, sheet: string?, line: integer?}
local function place_fields(place)
  local file, sheet, line = (place or ""):match("^(.*):([^:]+)!%u*(%d+)$")
  if not file then
    file, line = (place or ""):match("^(.-):(%d+):?%d*$")
  end
  return { place = place, file = file or place, sheet = sheet, line = tonumber(line) }
end

---@param notice private.Message
function records.notice(notice)
  local fields = { id = notice.kind, text = notice.text, years = notice.years, accepted = notice.accepted }
  records.write("notice", lists.merge(fields, place_fields(notice.place and tostring(notice.place))))
end

---An error that was raised is text. It may hold several, each on a line that begins with its place; an indented line
---belongs to the one above.
---@param text string
function records.errors(text)
  for each in text:gsub("\n(%S)", "\0%1"):gmatch("[^\0]+") do
    local place, rest = each:match('^([^"\n]-:[^\n]-%d): (.*)$')
    local fields = place_fields(place)
    records.write("error", fields.line and lists.merge(fields, { text = rest }) or { text = each })
  end
end

return records
