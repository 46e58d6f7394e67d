-- A spreadsheet's formula together with its value. Arithmetic on these builds both at once. It is by functions,
-- since setting a metatable on each of so many would double the time.

---@class tables.Formula
---@field text string
---@field value any a number, or notation keys
---@field rank integer how tightly it binds: 1 for a sum, 2 for a product, 3 for the rest
---@field is_ratio? boolean a weighted mean, which has no value where its weights cancel

local formula = {}
local type, abs, integer = type, math.abs, math.tointeger -- a global is slow to reach

---@param text string
---@param value number|string
---@param rank? integer
---@return tables.Formula
function formula.new(text, value, rank)
  return { text = text, value = value, rank = rank or 3 }
end

local new = formula.new
local spelt = { [0] = "0" } -- the few scales of units recur in every row

---@param a number
---@return string
local function digits(a)
  if a ~= 0 and abs(a) < 1e15 and integer(a) then
    return integer(a) .. ""
  elseif not spelt[a] then
    local short = ("%.15g"):format(a)
    spelt[a] = tonumber(short) == a and short or ("%.17g"):format(a)
  end
  return spelt[a]
end

---As a number: notation keys count as zero.
---@param a tables.Formula|number
---@return tables.Formula
function formula.number(a)
  if type(a) == "number" then
    return new(digits(a), a + 0.0, a < 0 and 1 or 3)
  end
  return type(a.value) == "string" and new("N(" .. a.text .. ")", 0.0) or a
end

local number = formula.number

---@param op string "+", "-", "*", "/", "min" or "max"
---@param left tables.Formula|number
---@param right tables.Formula|number
---@param value? number if it is known
---@return tables.Formula
function formula.combine(op, left, right, value)
  local a, b, rank = number(left), number(right), (op == "+" or op == "-") and 1 or 2
  local x, y = a.value, b.value
  if op == "*" and b.text == "1" then
    return new(a.text, value or x, a.rank)
  elseif #op > 1 then
    return new(op:upper() .. "(" .. a.text .. "," .. b.text .. ")", value or math[op](x, y))
  end
  return new(
    (a.rank < rank and "(" .. a.text .. ")" or a.text) .. op .. (b.rank <= rank and "(" .. b.text .. ")" or b.text),
    value or op == "+" and x + y or op == "-" and x - y or op == "*" and x * y or x / y,
    rank
  )
end

---@param op string
---@return fun(a: tables.Formula|number, b: tables.Formula|number): tables.Formula
local function operator(op)
  ---@param a tables.Formula|number
  ---@param b tables.Formula|number
  ---@return tables.Formula
  return function(a, b)
    return formula.combine(op, a, b)
  end
end

formula.plus, formula.minus, formula.times, formula.over = operator("+"), operator("-"), operator("*"), operator("/")

formula.co2_per_carbon = new("44/12", 44 / 12, 2)

---What is left of amounts that cancel differs between programs, so it counts as zero.
---@param value number
---@return boolean
function formula.is_zero(value)
  return abs(value) < 5e-10
end

---@param a tables.Formula
---@param yes string
---@param no string
---@return string
local function if_zero(a, yes, no)
  return "IF(ROUND(" .. number(a).text .. ",9)=0," .. yes .. "," .. no .. ")"
end

---A zero that no factor is attached to. It turns into an error, and not a wrong total, if it is changed.
---@param a tables.Formula
---@return tables.Formula
function formula.fixed_zero(a)
  return new(if_zero(a, "0", "NA()"), 0.0)
end

---Shows notation keys for as long as the figure is zero.
---@param a tables.Formula
---@param keys? string
---@return tables.Formula
function formula.keyed(a, keys)
  return keys and a.value ~= keys and new(if_zero(a, '"' .. keys .. '"', number(a).text), keys) or a
end

---@param above tables.Formula
---@param below tables.Formula
---@param otherwise? number where `below` is zero; "NA" if not given
---@return tables.Formula
function formula.ratio(above, below, otherwise)
  local plain = formula.over(above, below)
  local ratio = new(
    if_zero(below, otherwise and number(otherwise).text or '"NA"', plain.text),
    formula.is_zero(number(below).value) and (otherwise or "NA") or plain.value
  )
  ratio.is_ratio = true
  return ratio
end

---@param reference? tables.Formula
---@param sectoral tables.Formula
---@return tables.Formula percent of the sectoral figure
function formula.gap(reference, sectoral)
  return formula.ratio(formula.times(formula.minus(reference or 0, sectoral), 100), sectoral)
end

---@param a tables.Formula
---@param yes tables.Formula while `a` is zero
---@param no tables.Formula
---@return tables.Formula
function formula.by_zero(a, yes, no)
  return new(if_zero(a, yes.text, no.text), (formula.is_zero(number(a).value) and yes or no).value)
end

---An amount times a factor and a constant. A key or a zero needs no factor, and passes through.
---@param amount tables.Formula
---@param factor tables.Formula
---@param scaled? fun(product: tables.Formula): tables.Formula
---@return tables.Formula
function formula.applied(amount, factor, scaled)
  local is_plain = type(amount.value) == "number" and type(factor.value) == "number"
  local product = is_plain and formula.times(amount, factor) or new(amount.text .. "*" .. factor.text, 0, 2)
  product = scaled and scaled(product) or product
  return is_plain and product or new(if_zero(amount, amount.text, product.text), amount.value)
end

---@param list string[] each such as "NO,IE"
---@return string? keys
function formula.keys(list)
  if not list[1] then
    return nil
  end
  local all, keys = "," .. table.concat(list, ",") .. ",", {}
  for _, key in ipairs { "NO", "NA", "NE", "IE", "C" } do
    if all:find("," .. key .. ",", 1, true) then
      keys[#keys + 1] = key
    end
  end
  return keys[1] and table.concat(keys, ",")
end

return formula
