-- What a cell's text is on its own: a figure, a year or a unit.
local rc = require "refcarbon"

local labels = {}

---@param text string
---@return boolean
function labels.is_figure(text)
  return tonumber(text) ~= nil or (text:find("%d") ~= nil and not text:find("%a%a") and not text:find("^%a"))
end

---A year as a label: "2019", "2019p", "2019 (provisional)" or a date.
---@param text string
---@return integer? year
---@return boolean? is_fiscal as "2019/20" is
function labels.year(text)
  local digits, rest = text:match("^%s*([12][09]%d%d)(.-)%s*$")
  local year = math.tointeger(tonumber(digits or ""))
  if not year or year < 1900 or year > 2099 then
    return nil
  elseif rest:find("^ ?[-/] ?%d%d$") or rest:find("^ ?[-/] ?[12]%d%d%d$") then
    return year, true
  elseif rest:find("^ ?[%a*]?%**$") or rest:find("^ ?%b()$") or rest:find("^ ?%b[]$") then
    return year
  end
  return (rest == ".0" or rest:find("^%-01%-01") or rest:find("^%-12%-31")) and year or nil
end

---The year that a title or a sheet's name holds, if it holds just one.
---@param text string
---@return integer?
function labels.year_in(text)
  local digits, rest = text:match("%f[%d]([12][09]%d%d)%f[%D](.*)")
  local has_second = digits and (rest:find("^ ?[-/_] ?%d") or rest:find("%f[%d][12]%d%d%d%f[%D]"))
  return digits and not has_second and math.tointeger(tonumber(digits)) or nil
end

---@param text string
---@return string? size the same for all spellings of one unit of amounts
function labels.unit_size(text)
  local ok, one = pcall(rc.quantity, 1, text)
  local node = ok and #text > 1 and text:find("%a") and one:describe()
  return node and node.base_unit:find("^[^/]+$") and ("%.9g %s"):format(node.base_value, node.base_unit) or nil
end

---The unit that a text is, or ends in, or gives in brackets: "ktoe", "Gas, in TJ", "Coal (kt)".
---@param text string
---@return string?
function labels.unit_in(text)
  for part in text:gsub(" %- ", ","):gmatch("[^,;:=()[%]]+") do
    local whole = part:match("^%s*(.-)[%s*]*$")
    for _, unit in ipairs { whole, (" " .. whole):match(" [iIeE][nm] (.+)$"), nil } do
      if labels.unit_size(unit) then
        return unit
      end
    end
  end
end

local basis_words = { gcv = "gross", hhv = "gross", pcs = "gross", ncv = "net", lhv = "net", pci = "net" }

---The basis that the title of a block names.
---@param text string
---@return rc.Basis?
function labels.basis_in(text)
  local lower = text:lower()
  for word in lower:gmatch("%a+") do
    if basis_words[word] then
      return basis_words[word]
    end
  end
  for _, basis in ipairs { "gross", "net" } do
    if lower:find("%f[%a]" .. basis .. " calorific") or (lower .. ")"):find("[%s(]" .. basis .. "%)") then
      return basis
    end
  end
end

return labels
