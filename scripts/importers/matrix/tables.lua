-- Finds the balances of a file, whatever its layout: a grid for each country and year.
local Grid = require "./grid"
local find_layout = require "./layout"
local new_gather = require "./gather"
local walk = require "./walk"

local tables = {}

---@class matrix.Table
---@field grid matrix.Grid
---@field country? string
---@field year? integer
---@field unit? string
---@field basis? rc.Basis

---@param mapping matrix.Mapping
---@return table<matrix.Side, table<string, true>>
local function known_labels(mapping)
  local items = {}
  for key in pairs(mapping.items) do
    items[key:match("[^>]*$")] = true
  end
  return { product = mapping.labels, item = items }
end

---The chosen sheet, or those named by a year, or else all.
---@param file rc.File
---@param options table
---@return (string|integer)[] names
---@return boolean is_sure each must hold a balance
function tables.sheets(file, options)
  if options.sheet or not file.sheets[2] then
    return { options.sheet or file.sheets[1] or 1 }, true
  end
  local chosen, has_years = {}, false
  for _, name in ipairs(file.sheets) do
    local year = tonumber(name:match("^%s*([12]%d%d%d)%s*$"))
    has_years = has_years or year ~= nil
    if year and year == (options.only_year or year) then
      chosen[#chosen + 1] = name
    elseif year then
      file:ignore(name)
    end
  end
  return has_years and chosen or file.sheets, has_years
end

---@param file rc.File
---@param layout matrix.Layout
---@param mapping matrix.Mapping
---@param options table
---@return matrix.Table
local function plain_table(file, layout, mapping, options)
  local grid = Grid.of_sheet(layout.sheet.name, layout.rows, mapping)
  local across = layout.lines[layout:sides(true)[1]]
  local stated = across and layout.sheet:titles(layout.rows[across.at].line) or {}
  local year, second = (file.sheets[1] and layout.sheet.name or ""):match("%f[%d]([12]%d%d%d)%f[%D]%D*(%d?)")
  local country = stated.country
  return {
    grid = grid,
    year = second == "" and tonumber(year) or stated.year,
    country = options.country or country,
    unit = options.unit or stated.unit,
    basis = options.basis or stated.basis,
  }
end

---@param file rc.File
---@param found matrix.Table[]
local function refuse_repeats(file, found)
  local seen = {}
  for _, one in ipairs(found) do
    local key = ("%s %s"):format(one.country, one.year)
    if seen[key] then
      local text = '%s: both "%s" and "%s" hold a balance, and their names do not give different years; \z
        choose the balance with --sheet (%s)'
      file:ask { asks = "sheet" }
      error(text:format(file.name, seen[key], one.grid.name, table.concat(file.sheets, ", ")), 0)
    end
    seen[key] = one.grid.name
  end
end

---@param layout matrix.Layout
---@return boolean
local function has_figures(layout)
  local count = 0
  for _, figures in ipairs(layout.figures) do
    count = count + (figures > 1 and figures or 0)
  end
  return count > 0
end

---@param file rc.File
---@param mapping matrix.Mapping
---@param options table
---@return matrix.Table[] tables
---@return {place: string, text: string}[] left_out
function tables.find(file, mapping, options)
  local known, gather = known_labels(mapping), new_gather(mapping, options)
  local names, is_sure = tables.sheets(file, options)
  local found, left_out, is_long, first_name = {}, {}, false, nil
  ---@param cell matrix.Cell
  local function take(cell)
    if not (options.empty and cell.column and cell.row[cell.column] == options.empty) then
      gather:take(cell)
    end
  end
  for _, name in ipairs(names) do
    local layout, form = find_layout(file:sheet(name), known)
    local stray = form and layout:stray_block()
    if stray then
      left_out[#left_out + 1] = stray
    end
    if form == "spread" then
      walk(layout, { unit = options.unit, is_workbook = file.sheets[1] ~= nil }, take)
      is_long, first_name = is_long or not layout:sides(true)[1], first_name or layout.sheet.name
    elseif form or is_sure then
      found[#found + 1] = plain_table(file, layout, mapping, options)
    elseif has_figures(layout) then
      local text = "this sheet has figures, but no balance with the labels of the mapping, so it is not read"
      left_out[#left_out + 1] = { place = layout.rows[1]:place(), text = text }
    end
  end
  if gather.undated then
    local text = ('"%s" is no year, so the figures beside it are not read'):format(gather.undated.text)
    left_out[#left_out + 1] = { place = gather.undated.row:place(gather.undated.column), text = text }
  end
  if is_long then
    gather:put_supply_first()
  end
  for _, gathered in ipairs(gather.years) do
    found[#found + 1] = {
      grid = gather:grid(gathered, first_name or file.name),
      country = gathered.country or options.country,
      year = gathered.year,
      unit = gather.unit and gather.unit.text,
      basis = gather:common_basis(),
    }
  end
  if not (found[1] or is_sure) then
    local text = "%s: no sheet has a balance with the labels of the mapping; check them, or choose a sheet with --sheet"
    if file.sheets[2] then
      file:ask { asks = "sheet" }
    end
    error(text:format(file.name), 0)
  end
  refuse_repeats(file, found)
  return found, left_out
end

return tables
