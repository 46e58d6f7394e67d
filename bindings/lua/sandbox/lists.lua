-- Lists, and tables in an order that is the same in every run.
local lists = {}

local rank = { boolean = 1, number = 2, string = 3 }

---@param a any
---@param b any
---@return boolean
local function key_before(a, b)
  local kind = type(a)
  if kind ~= type(b) then
    return (rank[kind] or 4) < (rank[type(b)] or 4)
  elseif kind == "boolean" then
    return b and not a
  elseif rank[kind] then
    return a < b
  elseif rawequal(a, b) then
    return false
  end
  error("a table with tables or functions as keys has no fixed order; use ids as keys", 0)
end

---A table's keys: false and true, then numbers, then text.
---@param t table
---@return any[]
function lists.keys(t)
  local keys, count, kind = {}, 0, type(next(t) or nil)
  local is_uniform = kind == "string" or kind == "number"
  for key in next, t do
    count = count + 1
    keys[count], is_uniform = key, is_uniform and type(key) == kind
  end
  if is_uniform then
    table.sort(keys)
  else
    table.sort(keys, key_before)
  end
  return keys
end

---Lua's `next`, in the order of `keys`.
---@param t table
---@param after any
---@return any key
---@return any value
function lists.next(t, after)
  local found
  for key in next, t do
    if (after == nil or key_before(after, key)) and (found == nil or key_before(key, found)) then
      found = key
    end
  end
  if found == nil then
    return nil, nil
  end
  return found, rawget(t, found)
end

---Lua's `pairs`, in the order of `keys`.
---@generic K, V
---@param t table<K, V>
---@return fun(): K, V
---@return any state
---@return any first
function lists.pairs(t)
  local iterate, state, first = pairs(t)
  if iterate ~= next or not rawequal(state, t) then
    return iterate, state, first
  end
  local keys, at = lists.keys(t), 0
  ---@return any, any
  return function()
    repeat
      at = at + 1
    until keys[at] == nil or rawget(t, keys[at]) ~= nil
    return keys[at], rawget(t, keys[at])
  end
end

---@param a any
---@param b any
---@return boolean
local function less(a, b)
  return a < b
end

---A merge sort, so equal items keep their order.
---@generic T
---@param list T[]
---@param before? fun(a: T, b: T): boolean
---@return T[] list
function lists.sort(list, before)
  before = before or less
  local count, from, to, width = #list, table.move(list, 1, #list, 1, {}), {}, 1
  while width < count do
    for start = 1, count, 2 * width do
      local middle, stop = math.min(start + width, count + 1), math.min(start + 2 * width, count + 1)
      local i, j = start, middle
      for k = start, stop - 1 do
        if i < middle and (j >= stop or not before(from[j], from[i])) then
          to[k], i = from[i], i + 1
        else
          to[k], j = from[j], j + 1
        end
      end
    end
    from, to, width = to, from, 2 * width
  end
  return table.move(from, 1, count, 1, list)
end

---An order for `sort`, by one field.
---@param field string
---@return fun(a: table, b: table): boolean
function lists.by(field)
  ---@param a table
  ---@param b table
  ---@return boolean
  return function(a, b)
    return a[field] < b[field]
  end
end

---@param list any[]
---@param more? any[]
---@return any[] list
function lists.extend(list, more)
  return table.move(more or {}, 1, #(more or {}), #list + 1, list)
end

---A new list with the items of all that are given.
---@param ... any[]?
---@return any[]
function lists.join(...)
  local joined = {}
  for i = 1, select("#", ...) do
    lists.extend(joined, (select(i, ...)))
  end
  return joined
end

---The key of a table that has just one.
---@param set? table
---@return any
function lists.only_key(set)
  if set and next(set) ~= nil and next(set, (next(set))) == nil then
    return (next(set))
  end
end

---@param list any[]
---@return table<any, true>
function lists.set(list)
  local set = {}
  for _, item in ipairs(list) do
    set[item] = true
  end
  return set
end

---The table under a key, made if there is none.
---@param t table
---@param key any
---@return table
function lists.table_at(t, key)
  t[key] = t[key] or {}
  return t[key]
end

---A table with the fields of all that are given; a later one wins.
---@param ... table?
---@return table
function lists.merge(...)
  local merged = {}
  for i = 1, select("#", ...) do
    for key, value in pairs(select(i, ...) or {}) do
      merged[key] = value
    end
  end
  return merged
end

---The tables that cannot be changed, and so need no copy.
---@type table<table, true>
lists.frozen = setmetatable({}, { __mode = "k" })

---A copy that shares no table with the original, and has no metatable that could run a script's code.
---@generic T
---@param value T
---@param seen? table<table, table>
---@return T
function lists.copy(value, seen)
  if type(value) ~= "table" or lists.frozen[value] then
    return value
  end
  seen = seen or {}
  if not seen[value] then
    seen[value] = {}
    for key, item in next, value do
      seen[value][lists.copy(key, seen)] = lists.copy(item, seen)
    end
  end
  return seen[value]
end

return lists
