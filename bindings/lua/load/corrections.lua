-- Rows that meet a figure from another file. One that is listed with `replace` takes its place. Any other of the
-- user's adds to an imported figure, which is seldom meant, so it is told.
local core = require "core"
local lists = require "lua.sandbox.lists"

local corrections = {}

---@class private.Replaced a data row that no longer counts
---@field fuel string
---@field flow string
---@field category? string
---@field technology? string
---@field value number|string
---@field unit? string
---@field basis? string
---@field detail? string
---@field source? string
---@field place string
---@field by string the place of the row that stands for it

---@class private.Correcting one country and year
---@field inputs private.Inputs
---@field country string
---@field year integer
---@field replaced private.Replaced[]

---@param self private.Correcting
---@param kind string
---@param row table
---@param text string
local function tell(self, kind, row, text)
  local size = math.abs(tonumber(row.value) or 0)
  local notice = { kind = kind, subject = row.fuel, size = size, place = row.place, text = text }
  self.inputs:tell(lists.merge(notice, { country = self.country, year = self.year }))
end

---@param self private.Correcting
---@param row table
---@param by table
local function replace(self, row, by)
  if not row.by then
    row.by = by.place
    self.inputs.dataset:drop(self.country, self.year, row.index)
    table.insert(self.replaced, row)
  end
end

---@param rows table[]
---@param row table
---@return table[] those that have its detail, or are branches of a row with it
local function with_detail_of(rows, row)
  local alike = {}
  for _, other in ipairs(row.detail and rows or {}) do
    local detail, wanted = other.detail or "", core.normalise(row.detail)
    if core.normalise(detail) == wanted or core.normalise(detail:match "^(.*) > " or "") == wanted then
      table.insert(alike, other)
    end
  end
  return alike
end

---@param self private.Correcting
---@param row table
---@param others table[] of its fuel and flow
local function put_in_place(self, row, others)
  local alike = with_detail_of(others, row)
  for _, other in ipairs(alike[1] and alike or others) do
    replace(self, other, row)
  end
  if row.detail and others[2] and not alike[1] then
    local text = 'no other row has the detail "%s", so this one replaces all %d of %s %s; to replace one, give its \z
      detail, such as "%s"'
    tell(
      self,
      "replaces_all",
      row,
      text:format(row.detail, #others, row.fuel, row.flow, others[1].detail or others[2].detail)
    )
  elseif not others[1] then
    local text = "no other file has %s %s for %s, %d, so this row replaces nothing and is added; check its labels"
    tell(self, "replaces_nothing", row, text:format(row.fuel, row.flow, self.country, self.year))
  end
end

---A figure for what the source has not estimated simply fills it.
---@param self private.Correcting
---@param row table the user's
---@param imported table[] of its fuel and flow
local function add_beside(self, row, imported)
  local alike, met = with_detail_of(imported, row), nil
  for _, other in ipairs(row.detail and alike or imported) do
    if other.value == "NE" then
      replace(self, other, row)
    elseif not other.by and (tonumber(other.value) or 0) ~= 0 then
      met = met or other
    end
  end
  if met then
    local text = "this row is added to the imported %s %s of %.10g %s at %s; to have it replace that, list its file \z
      with replace = true, or give --replace FILE; if it is a further amount, give it a detail of its own"
    tell(self, "added_to_import", row, text:format(row.fuel, row.flow, met.value, met.unit, met.place))
  end
end

---@param dataset table
---@param code? string
---@param outer? string
---@return boolean
local function is_within(dataset, code, outer)
  while code and code ~= outer do
    code = select(3, dataset:category(code))
  end
  return code == outer
end

---Of the rows of one fuel and flow, those in and below a row's category; and only its technology, if any has that.
---@param dataset table
---@param rows table[]
---@param row table
---@param and_above? boolean
---@return table[]
local function met_by(dataset, rows, row, and_above)
  local met, alike = {}, {}
  for _, other in ipairs(rows) do
    local is_above = and_above and is_within(dataset, row.category, other.category)
    if is_above or is_within(dataset, other.category, row.category) then
      table.insert(met, other)
      if row.technology and core.normalise(other.technology or "") == core.normalise(row.technology) then
        table.insert(alike, other)
      end
    end
  end
  return alike[1] and alike or met
end

---@param self private.Correcting
local function correct(self)
  local dataset, cells, order = self.inputs.dataset, {}, {}
  for _, row in ipairs(dataset:rows(self.country, self.year)) do
    row.fuel = dataset:fuel(row.fuel) or core.normalise(row.fuel)
    local code, flow = dataset:category(row.flow)
    if code and row.category and is_within(dataset, dataset:category(row.category), code) then
      code, flow = dataset:category(row.category)
    end
    row.category, row.flow = code, flow or dataset:flow(row.flow) or core.normalise(row.flow)
    local key = row.fuel .. " " .. row.flow
    if not cells[key] then
      cells[key] = { imported = {}, own = {}, replacing = {} }
      order[#order + 1] = cells[key]
    end
    table.insert(cells[key][row.role], row)
  end
  for _, cell in ipairs(order) do
    for _, row in ipairs(cell.replacing) do
      put_in_place(self, row, met_by(dataset, lists.join(cell.imported, cell.own), row))
    end
    for _, row in ipairs(cell.own) do
      local met = lists.join(cell.imported)
      for _, other in ipairs(row.detail and {} or cell.own) do -- an import that was written out is a table of ours
        met[#met + 1] = other.file ~= row.file and other.source and other.detail and other or nil
      end
      add_beside(self, row, row.by and {} or met_by(dataset, met, row, true))
    end
  end
end

---Call it once the library is filled, so that a fuel is known by any of its names.
---@param inputs private.Inputs
---@return table<string, table<integer, private.Replaced[]>> by country and year
function corrections.apply(inputs)
  local all = {}
  for _, mixed in ipairs(inputs.dataset:mixed_years()) do
    local self = { inputs = inputs, country = mixed.country, year = mixed.year, replaced = {} }
    correct(self)
    lists.table_at(all, mixed.country)[mixed.year] = self.replaced
  end
  return all
end

return corrections
