-- The part of Lua that scripts get: nothing that reaches outside, or that differs between runs.
local core = require "core"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local environment = {
  ---The state of math.random. Each call into a script starts it afresh.
  random_state = 0,
}

local raw_format = string.format
local is_plain = { string = true, number = true, boolean = true, ["nil"] = true }

---@param value any
---@return string
local function to_text(value)
  local text, kind = tostring(value), type(value)
  if is_plain[kind] then
    return kind == "number" and text == "-nan" and "nan" or text
  end
  local name, address = text:match("^(.*): (%w+)$")
  return address == raw_format("%p", value) and name or text
end

---@param pattern string
---@param ... any
---@return string
local function format(pattern, ...)
  if type(pattern) == "string" and pattern:find("p", 1, true) and pattern:gsub("%%%%", ""):find("%%[-%d]*p") then
    strict.fail("%s", "%p gives an address, which differs between runs; use %s")
  end
  local values = table.pack(...)
  for i = 1, values.n do
    if not is_plain[type(values[i])] then
      values[i] = to_text(values[i])
    end
  end
  local ok, text = pcall(raw_format, pattern, table.unpack(values, 1, values.n))
  return ok and text or error(strict.at(strict.place(), (text:gsub("'[%w.?]+'", "'format'", 1))), 0)
end

---SplitMix64, with the arguments of Lua's own.
---@param low? integer
---@param high? integer
---@return number
local function random(low, high)
  environment.random_state = environment.random_state + 0x9E3779B97F4A7C15
  local bits = environment.random_state
  bits = (bits ~ bits >> 30) * 0xBF58476D1CE4E5B9
  bits = (bits ~ bits >> 27) * 0x94D049BB133111EB
  bits = bits ~ bits >> 31
  local share = (bits >> 11) / 2 ^ 53
  if not low or (low == 0 and not high) then
    return low and bits or share
  elseif not high then
    low, high = 1, low
  end
  if low > high then
    strict.fail("math.random has an empty interval; put the lower end first")
  end
  return low + math.floor(share * (high - low + 1.0))
end

---@param seed? number
local function set_seed(seed)
  environment.random_state = string.unpack("i8", string.pack("d", seed or 0))
end

---@param t table
---@param class? table
---@return table
local function set_metatable(t, class)
  for _, field in ipairs { "__gc", "__mode" } do
    if type(class) == "table" and rawget(class, field) ~= nil then
      strict.fail("a script cannot set %s, whose effect depends on the collector; leave it out", field)
    end
  end
  return setmetatable(t, class)
end

---@param t table
---@param key any
---@param value any
---@return table
local function raw_set(t, key, value)
  if lists.frozen[t] then
    strict.fail("this table cannot be changed; keep the value in a local variable")
  end
  return rawset(t, key, value)
end

---@param thread thread
---@param ... any
---@return any ...
local function resume(thread, ...)
  return core.in_thread(thread, coroutine.resume, thread, ...)
end

---@param f function
---@return function
local function wrap(f)
  local thread = coroutine.create(f)
  ---@param ... any
  ---@return any ...
  return function(...)
    local results = table.pack(resume(thread, ...))
    return table.unpack(results[1] and results or error(results[2], 0), 2, results.n)
  end
end

---@param thread thread
---@return any ...
local function close(thread)
  return core.in_thread(thread, coroutine.close, thread)
end

---@param ... any
local function print_values(...)
  local values = table.pack(...)
  for i = 1, values.n do
    values[i] = to_text(values[i])
  end
  local caller = core.caller()
  if caller then
    caller.print(table.concat(values, "\t") .. "\n")
  else
    core.write(2, table.concat(values, "\t"), "\n")
  end
end

---@param list any[]
---@param before? function
local function sort(list, before)
  lists.sort(list, before)
end

---@param name string
---@param changes table
---@return table
local function library(name, changes)
  local own = lists.merge(_G[name], changes)
  own.dump = nil
  return strict.frozen(own, name)
end

environment.to_text = to_text
environment.globals = {
  coroutine = library("coroutine", { resume = resume, wrap = wrap, close = close }),
  math = library("math", { random = random, randomseed = set_seed }),
  string = library("string", { format = core.expose(format) }),
  table = library("table", { sort = core.expose(sort) }),
  utf8 = library("utf8", {}),
  next = lists.next,
  pairs = lists.pairs,
  print = print_values,
  rawset = raw_set,
  setmetatable = core.expose(set_metatable),
  tostring = to_text,
}
for name in
  ("_VERSION assert error getmetatable ipairs pcall rawequal rawget rawlen select tonumber type xpcall"):gmatch("%S+")
do
  environment.globals[name] = _G[name]
end

-- Strings reach their library through a metatable. A stock Lua's is its owner's, and is left alone.
if core.is_command then
  local class = getmetatable("")
  class.__index = lists.merge(string, { format = environment.globals.string.format })
  class.__index.dump = nil
  class.__metatable = false
end

return environment
