-- Offers the sheets and columns that a reader leaves to the account of the run.
local account = require "lua.sandbox.account"
local core = require "core"

local spare = {}

local most_rows_looked_at = 200

local front_matter = { about = true, contents = true, cover = true, info = true, metadata = true, readme = true }

---@param name? string a sheet's
---@return boolean
function spare.is_about_the_file(name)
  return name ~= nil and (front_matter[core.normalise(name)] or core.is_harmless(name))
end

---A figure stands after a label, and is no year. So a cover or a list of contents has none.
---@param raw table
---@return boolean
local function holds_figures(raw)
  local row, offset, line = raw:next()
  for _ = 1, most_rows_looked_at do
    local has_label = false
    for i = 1, row and #row or 0 do
      local is_number = tonumber((row[i]:gsub(",", "."))) ~= nil
      if is_number and has_label and not core.years(row[i]) then
        return true
      end
      has_label = has_label or not is_number and row[i] ~= ""
    end
    if not row then
      break
    end
    row, offset, line = raw:next(offset, line)
  end
  return false
end

---@param context private.Context
---@param file string
---@param name? string
function spare.use_sheet(context, file, name)
  account.use(context.account, "sheet", account.sheet_id(file, name))
end

---Offers a workbook's visible sheets that hold figures. Call it after the reading, to spare it the sheets in use.
---@param context private.Context
---@param file string
---@param raw_sheets table[]
function spare.offer_sheets(context, file, raw_sheets)
  for _, raw in ipairs(raw_sheets) do
    local name = raw:name()
    local id = account.sheet_id(file, name)
    if
      name and not (raw:is_hidden() or account.is_used(context.account, "sheet", id) or spare.is_about_the_file(name))
    then
      local is_read, has_figures = pcall(holds_figures, raw)
      if has_figures or not is_read then
        account.offer(context.account, { kind = "sheet", id = id, place = file, name = name })
      end
    end
  end
end

---@param place string the header's
---@param heading string
---@return string
function spare.column_id(place, heading)
  return place .. " " .. heading
end

---@param context private.Context
---@param columns {place: string, heading: string, advice: string?}[]
function spare.offer_columns(context, columns)
  for _, column in ipairs(columns) do
    account.offer(context.account, {
      kind = "column",
      id = spare.column_id(column.place, column.heading),
      place = column.place,
      name = column.heading ~= "" and column.heading or nil,
      advice = column.advice,
      is_settled = true,
    })
  end
end

return spare
