-- Notices and errors. scripts/notices.csv lists the ids of the notices.
local strict = require "lua.sandbox.strict"

---@class private.Message
---@field kind? string a notice's id; an error has none
---@field text string
---@field place? string
---@field file? string
---@field line? integer
---@field country? string
---@field year? integer
---@field subject? string what a notice is about, such as a fuel; or several, parted by ", "
---@field size? number of the figure in its text; of those with one id and subject, the largest is shown
---@field sectoral? boolean it matters only to the sectoral approach
---@field accepted? string the reason that the inventory gives
---@field from_check? boolean it arose as the checks ran
---@field all? private.Message[] where it recurs: each time
---@field years? string where it recurs: its countries and years, as text
---@field asks? string of an error: "fuel" or "units", where its subject is a label to be mapped
---@field question? private.Question an importer's

---@class private.Question what a file leaves open; docs/messages.md describes its fields
---@field asks string
---@field text? string the error
---@field file? string
---@field label? string
---@field guess? string
---@field why? string
---@field sheets? string[]
---@field may_skip? boolean
---@field choices? private.Choice[]
---@field given? table the options that the file has
---@field into? {entry: integer?, key: string?, row: table?, place: string?} where the answer goes

local messages = { most_errors = 50 }

---@param message private.Message
---@return string
function messages.format(message)
  local text = (message.kind and "notice: " or "") .. strict.at(message.place, message.text)
  if message.years then
    local form = message.size and "%s%s[%s, the largest in %s]" or "%s%s[%s, in %s]"
    return form:format(text, text:find("\n") and "\n    " or " ", message.kind, message.years)
  end
  return text
end

---@param row table of a table that was read
---@param text string
---@return private.Message
function messages.about_row(row, text)
  return { place = tostring(row.place), file = row.file, line = row.line, text = text }
end

---@param a private.Message
---@param b private.Message
---@return boolean
function messages.by_place(a, b)
  if a.file ~= b.file then
    return b.file == nil or (a.file ~= nil and a.file < b.file)
  end
  return (a.line or 0) < (b.line or 0)
end

---Notices as scripts get them, each once.
---@param given private.Message[]
---@return rc.Notice[]
function messages.for_scripts(given)
  local notices, seen = {}, {}
  for _, notice in ipairs(given) do
    local text = messages.format(notice)
    if not seen[text] then
      seen[text] = true
      notices[#notices + 1] = {
        kind = notice.kind,
        subject = notice.subject,
        place = notice.place,
        text = notice.text,
        accepted = notice.accepted,
        years = notice.years,
      }
    end
  end
  return notices
end

---Raises some errors as one, if there are any.
---@param errors private.Message[]
function messages.raise(errors)
  local lines = {}
  for i = 1, math.min(#errors, messages.most_errors) do
    lines[i] = messages.format(errors[i])
  end
  if #errors > #lines then
    lines[#lines + 1] = ("and %d more errors"):format(#errors - #lines)
  end
  if lines[1] then
    error(table.concat(lines, "\n"), 0)
  end
end

return messages
