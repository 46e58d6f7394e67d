local approaches = require "lua.api.approaches"
local arguments = require "cli.arguments"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local uncertainty = require "lua.api.uncertainty"
local views = require "lua.api.result"

local columns = {
  "country",
  "year",
  "group",
  "reference_tj",
  "sectoral_tj",
  "energy_difference_pct",
  "reference_co2_kt",
  "sectoral_co2_kt",
  "co2_difference_pct",
  "reference_less_non_energy_tj",
  "less_non_energy_difference_pct",
}

---Section 6.8 of the 2006 Guidelines: the gap is typically 5% or less.
local usual_gap = 5

local sources = {
  supplied = "the sectoral figures that were supplied",
  computed = "the sectoral approach, computed from the fuel burnt",
}

---@param percent? number
---@return string
local function gap(percent)
  return percent and format.number(percent, 1, true) .. "%" or ""
end

---@param result rc.Result
---@param compared rc.Comparison[]|{source: string}
---@return string
local function text(result, compared)
  local rows, number =
    {
      ("%s: the Reference Approach beside %s"):format(format.heading(result), sources[compared.source]),
      "",
      { "", "CO2, kt", "", "", ("Energy, TJ %s"):format(result.basis), "", "", "Gap without" },
      { "", "Reference", "Sectoral", "Gap", "Reference", "Sectoral", "Gap", "non-energy use" },
    }, format.number
  for _, row in ipairs(compared) do
    rows[#rows + 1] = {
      format.groups[row.group],
      number(row.reference_co2_kt),
      number(row.sectoral_co2_kt),
      gap(row.co2_difference_pct),
      number(row.reference_tj, 0),
      number(row.sectoral_tj, 0),
      gap(row.energy_difference_pct),
      gap(row.less_non_energy_difference_pct),
    }
  end
  return format.table("lrrrrrrr", rows)
end

---@param year private.Year
---@param total rc.Comparison
---@return string
local function verdict(year, total)
  if year.owner:partial(year.year) then
    return ("\nThe year is incomplete, so no gap is stated: the source has %s.\n"):format(year.owner:partial(year.year))
  elseif total.group ~= "fossil" or not total.sectoral_co2_kt then
    return ""
  end
  local difference, half_width = total.reference_co2_kt - total.sectoral_co2_kt, uncertainty.half_width(year)
  return ("\nThe total gap of %s kt lies %s the Reference Approach's 95%% interval of ±%s kt;\n\z
    `refcarbon uncertainty` shows what that rests on.\n"):format(
    format.number(difference, 1, true),
    math.abs(difference) <= half_width and "within" or "outside",
    format.number(half_width)
  )
end

---@param year private.Year
---@param row rc.Comparison
local function note_gap(year, row)
  local said
  if math.abs(row.co2_difference_pct or 0) > usual_gap then
    said = ("differ by %s, which is more than %d%%; `refcarbon reconcile` looks for the causes"):format(
      gap(row.co2_difference_pct),
      usual_gap
    )
  elseif not row.co2_difference_pct and row.reference_co2_kt ~= 0 then
    said = "cannot be compared, since there is no sectoral CO2; add it"
  end
  if said then
    local whole = ("%s, %d, %s: the two approaches %s"):format(year.country, year.year, row.group, said)
    local size = row.co2_difference_pct and math.abs(row.co2_difference_pct)
    year.owner.context.tell(year:notice { kind = "gap", subject = row.group, size = size, text = whole })
  end
end

---@param year private.Year
---@param given private.Arguments
---@param shown private.Shown
---@return string
local function show(year, given, shown)
  local compared = approaches.compare(year) or year.owner:partial(year.year) and { source = "computed" }
  if not compared then
    local said = "%s, %d has nothing to compare with; add a sectoral table (country,year,group,co2_kt), or flows of \z
      fuel burnt such as road and manufacturing"
    error(said:format(year.country, year.year), 0)
  end
  for _, row in ipairs(year.owner:partial(year.year) and {} or compared) do
    note_gap(year, row --[[@as rc.Comparison]])
  end
  if given.format == "text" then
    return text(views.view(year), compared) .. verdict(year, compared[#compared])
  elseif given.format == "csv" then
    local remark = ("%s, %d: compared with %s"):format(year.country, year.year, sources[compared.source])
    table.insert(lists.table_at(shown, "remarks"), { key = compared.source, text = remark })
  end
  local more = { basis = year.basis, sectoral = compared.source, partial = year.owner:partial(year.year) }
  return format.rows(given.format, columns, year, compared, more)
end

---@type private.Command
return {
  rank = 20,
  summary = "set the result beside the sectoral figure",
  usage = "PATH... [OPTION]...",
  example = "supply.csv sectoral.csv",
  options = arguments.for_path(),
  paths = { least = 1 },
  columns = columns,
  show = show,
}
