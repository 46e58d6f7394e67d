-- Sets what a sheet says of its units and basis beside what the user says.
local rc = require "refcarbon"
local tell = require "./tell"

---@param text string
---@return string? size the same for all spellings of one unit of amounts; an ambiguous one is its own
local function unit_size(text)
  local ok, one = pcall(rc.quantity, 1, text)
  local node = ok and text:find("%a") and one:describe()
  if not ok and tostring(one):find("is ambiguous", 1, true) then
    return text
  end
  return node and node.base_unit:find("^[^/]+$") and ("%.9g %s"):format(node.base_value, node.base_unit) or nil
end

---The units that a text gives in brackets or after a comma. A single letter there is a footnote's mark.
---@param text string
---@return string[]
local function units_in(text)
  local units = {}
  for part in text:gmatch("[,([]%s*([^,()[%]]+)") do
    local unit = part:gsub("[%s*]+$", ""):gsub(" gross$", ""):gsub(" net$", "")
    units[#units + 1] = #unit > 1 and unit_size(unit) and unit or nil
  end
  return units
end

---A sheet may give a product's unit in its label or in a cell beside that, and the mapping must agree.
---@param grid matrix.Grid
---@param job matrix.Job
local function check_units(grid, job)
  for _, product in ipairs(grid.products) do
    local rule = product.rule
    for index = grid.header - 1, rule and rule.fuel ~= "skip" and grid.header + 2 or -1 do
      local text, unit = grid:text(index, product.index), rule and rule.unit or job.unit
      local stated = index ~= grid.header and unit_size(text) and text or index >= grid.header and units_in(text)[1]
      if
        stated
        and unit_size(stated) ~= unit_size(unit)
        and not (rule and rule.unit and unit_size(stated) == stated)
      then
        local form = 'the sheet gives "%s" in %s, not %s; put its unit in a column "unit" of the mapping'
        tell.error(job, grid:place(index, product.index), form:format(product.label, stated, unit))
      end
    end
  end
end

---The text above and before the table, which may state the basis and the unit.
---@param grid matrix.Grid
---@return string
local function title_of(grid)
  local cells = {}
  for i = 1, math.min(#grid.rows, grid.is_turned and 5 or grid.header) do
    local is_header = not grid.is_turned and i == grid.header
    for column = 1, is_header and 1 or #grid.rows[i] do
      cells[#cells + 1] = grid.rows[i][column]
    end
  end
  return table.concat(cells, " ")
end

---@param title string
---@return rc.Basis? nil unless it names just one
local function basis_in(title)
  local words = " " .. title:lower():gsub("%A+", " ") .. " "
  local gross = words:find(" gross calorific ") or words:find(" gcv ") or words:find(" higher heating ")
  local net = words:find(" net calorific ") or words:find(" ncv ") or words:find(" lower heating ")
  return gross and not net and "gross" or net and not gross and "net" or nil
end

---Takes the title's basis where none is given, and tells of a title that says otherwise than the options.
---@param grid matrix.Grid
---@param job matrix.Job
local function follow_title(grid, job)
  local title, text = title_of(grid), "the sheet's title says %s, but its figures are read as %s; check the options"
  local basis, unit = basis_in(title), nil
  if basis and job.basis and basis ~= job.basis then
    tell.once(job, "title_differs", grid.rows[1]:place(1), text:format(basis, job.basis))
  end
  job.basis = job.basis or basis
  for _, stated in ipairs(units_in(title)) do
    if unit_size(stated) == unit_size(job.unit) then
      return
    end
    unit = unit or stated
  end
  if unit then
    tell.once(job, "title_differs", grid.rows[1]:place(1), text:format(unit, job.unit))
  end
end

---@param grid matrix.Grid
---@param job matrix.Job
return function(grid, job)
  follow_title(grid, job)
  check_units(grid, job)
end
