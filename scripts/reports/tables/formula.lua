-- A spreadsheet's formula together with its value. Arithmetic on these builds both at once.

---@class tables.Formula
---@operator add(tables.Formula|number): tables.Formula
---@operator sub(tables.Formula|number): tables.Formula
---@operator mul(tables.Formula|number): tables.Formula
---@operator div(tables.Formula|number): tables.Formula
---@field text string
---@field value any a number, or notation keys
---@field rank integer how tightly it binds: 1 for a sum, 2 for a product, 3 for the rest
---@field is_ratio? boolean a weighted mean, which has no value where its weights cancel

local formula, class = {}, {}

---@param text string
---@param value number|string
---@param rank? integer
---@return tables.Formula
function formula.new(text, value, rank)
  return setmetatable({ text = text, value = value, rank = rank or 3 }, class)
end

---As a number: notation keys count as zero.
---@param a tables.Formula|number
---@return tables.Formula
function formula.number(a)
  if type(a) == "number" then
    local short = ("%.15g"):format(a)
    return formula.new(tonumber(short) == a and short or ("%.17g"):format(a), a + 0.0, a < 0 and 1 or 3)
  end
  return type(a.value) == "string" and formula.new("N(" .. a.text .. ")", 0.0) or a
end

---@param op string "+", "-", "*", "/", "min" or "max"
---@param left tables.Formula|number
---@param right tables.Formula|number
---@param value? number if it is known
---@return tables.Formula
function formula.combine(op, left, right, value)
  local a, b, rank = formula.number(left), formula.number(right), (op == "+" or op == "-") and 1 or 2
  local x, y = a.value, b.value
  if #op > 1 then
    return formula.new(("%s(%s,%s)"):format(op:upper(), a.text, b.text), value or math[op](x, y))
  end
  return formula.new(
    (a.rank < rank and "(" .. a.text .. ")" or a.text) .. op .. (b.rank <= rank and "(" .. b.text .. ")" or b.text),
    value or op == "+" and x + y or op == "-" and x - y or op == "*" and x * y or x / y,
    rank
  )
end

for event, op in pairs { __add = "+", __sub = "-", __mul = "*", __div = "/" } do
  ---@param a tables.Formula|number
  ---@param b tables.Formula|number
  ---@return tables.Formula
  class[event] = function(a, b)
    return formula.combine(op, a, b)
  end
end

formula.co2_per_carbon = formula.new("44/12", 44 / 12, 2)

---What is left of amounts that cancel differs between programs, so it counts as zero.
---@param value number
---@return boolean
function formula.is_zero(value)
  return math.abs(value) < 5e-10
end

---@param a tables.Formula
---@param yes string
---@param no string
---@return string
local function if_zero(a, yes, no)
  return ("IF(ROUND(%s,9)=0,%s,%s)"):format(formula.number(a).text, yes, no)
end

---A zero that no factor is attached to. It turns into an error, and not a wrong total, if it is changed.
---@param a tables.Formula
---@return tables.Formula
function formula.fixed_zero(a)
  return formula.new(if_zero(a, "0", "NA()"), 0.0)
end

---Shows notation keys for as long as the figure is zero.
---@param a tables.Formula
---@param keys? string
---@return tables.Formula
function formula.keyed(a, keys)
  return keys and a.value ~= keys and formula.new(if_zero(a, '"' .. keys .. '"', formula.number(a).text), keys) or a
end

---@param above tables.Formula
---@param below tables.Formula
---@param otherwise? number where `below` is zero; "NA" if not given
---@return tables.Formula
function formula.ratio(above, below, otherwise)
  local plain = above / below
  local ratio = formula.new(
    if_zero(below, otherwise and formula.number(otherwise).text or '"NA"', plain.text),
    formula.is_zero(formula.number(below).value) and (otherwise or "NA") or plain.value
  )
  ratio.is_ratio = true
  return ratio
end

---@param a tables.Formula
---@param yes tables.Formula while `a` is zero
---@param no tables.Formula
---@return tables.Formula
function formula.by_zero(a, yes, no)
  return formula.new(if_zero(a, yes.text, no.text), (formula.is_zero(formula.number(a).value) and yes or no).value)
end

---An amount times a factor and a constant. A key or a zero needs no factor, and passes through.
---@param amount tables.Formula
---@param factor tables.Formula
---@param scaled? fun(product: tables.Formula): tables.Formula
---@return tables.Formula
function formula.applied(amount, factor, scaled)
  local is_plain = type(amount.value) == "number" and type(factor.value) == "number"
  local product = is_plain and amount * factor or formula.new(amount.text .. "*" .. factor.text, 0, 2)
  product = scaled and scaled(product) or product
  return is_plain and product or formula.new(if_zero(amount, amount.text, product.text), amount.value)
end

---@param list string[] each such as "NO,IE"
---@return string? keys
function formula.keys(list)
  local all, keys = "," .. table.concat(list, ",") .. ",", {}
  for _, key in ipairs { "NO", "NA", "NE", "IE", "C" } do
    keys[#keys + 1] = all:find("," .. key .. ",", 1, true) and key or nil
  end
  return keys[1] and table.concat(keys, ",")
end

return formula
