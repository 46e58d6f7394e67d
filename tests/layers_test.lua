-- A folder uses only those before it, and no files use each other in a circle. What a C file uses is read from its
-- includes and from the symbols of its object file.
local t = require "tests.support"

local folders = {
  "engine/base",
  "engine/quantity",
  "engine/catalogue",
  "engine/balance",
  "engine/method",
  "engine/uncertainty",
  "bindings/os",
  "bindings/files",
  "bindings/lua/core",
  "bindings/lua/sandbox",
  "bindings/lua/api",
  "bindings/lua/load",
  "bindings/lua/run",
  "bindings/lua/output",
  "bindings/lua/module",
  "bindings/cli",
}

local function height(path)
  for i, folder in ipairs(folders) do
    if path:sub(1, #folder + 1) == folder .. "/" then
      return i
    end
  end
  return path == "engine/refcarbon.h" and 0 or error(path .. " is in no folder of the design")
end

local function uses_in_source()
  local uses = {}
  for path in t.shell("find engine bindings -name '*.[ch]' -o -name '*.lua'").out:gmatch "%S+" do
    local text = t.read(path)
    uses[path] = {}
    for name in text:gmatch '\n#include "(.-)"' do
      uses[path][(t.exists("engine/" .. name) and "engine/" or "bindings/") .. name] = true
    end
    for name in text:gmatch 'require[ (]"(%l+%.[%l_.]*[%l_])"' do
      uses[path]["bindings/" .. name:gsub("%.", "/") .. ".lua"] = true
    end
  end
  return uses
end

local function add_symbols(uses)
  local objects, defined, needed = {}, {}, {}
  for path in pairs(uses) do
    if path:find "%.c$" and (path:match "^bindings/os/(.*)/" or "posix") == "posix" then -- the ports are built apart
      objects[#objects + 1] = path:sub(1, -2) .. "o"
    end
  end
  local listing = t.shell("nm -A -g -P " .. table.concat(objects, " "), t.command:match "^(.*)/")
  assert(listing.status == 0, listing.err)
  for stem, symbol, kind in listing.out:gmatch "(%S+)%.o: (%S+) (%a)" do
    if kind == "U" then
      needed[#needed + 1] = { stem .. ".c", symbol }
    else
      defined[symbol] = stem .. ".c"
    end
  end
  for _, need in ipairs(needed) do
    if defined[need[2]] then
      uses[need[1]][defined[need[2]]] = true
    end
  end
  return uses
end

local function wrong_way(uses)
  for path, used in pairs(uses) do
    for other in pairs(used) do
      if not uses[other] or height(other) > height(path) then
        return path .. " uses " .. other
      end
    end
  end
end

local function circle(uses)
  local done, trail = {}, {}
  local function visit(path)
    if trail[path] then
      return table.concat(trail, " > ", trail[path]) .. " > " .. path
    end
    trail[#trail + 1] = path
    trail[path] = #trail
    for other in pairs(done[path] and {} or uses[path]) do
      local found = visit(other)
      if found then
        return found
      end
    end
    done[path], trail[path], trail[#trail] = true, nil, nil
  end
  for path in pairs(uses) do
    local found = visit(path)
    if found then
      return found
    end
  end
end

local uses = add_symbols(uses_in_source())

t.test("no file uses a later folder", function()
  t.equal(wrong_way(uses), nil)
end)

t.test("no files use each other in a circle", function()
  t.equal(circle(uses), nil)
end)

t.test("both faults are seen, in C and in Lua", function()
  assert(
    uses["engine/method/reference.c"]["engine/method/steps.c"]
      and uses["bindings/cli/job.lua"]["bindings/lua/run/run.lua"]
  )
  uses["engine/method/steps.c"]["engine/method/reference.c"] = true
  t.contains(circle(uses), "engine/method/steps.c")
  uses["bindings/lua/run/run.lua"]["bindings/cli/job.lua"] = true
  t.equal(wrong_way(uses), "bindings/lua/run/run.lua uses bindings/cli/job.lua")
end)

t.test("the engine opens no file, prints nothing and keeps no state", function()
  local symbols = t.shell("nm librefcarbon.a", t.command:match "^(.*)/").out
  for _, name in ipairs { "fopen", "open", "printf", "fprintf", "puts", "write", "lua_gettop" } do
    t.lacks(symbols, " U " .. name .. "\n")
  end
  for name in symbols:gmatch " [bB] (%S+)" do
    assert(name:find "^__", name .. " is a global variable") -- the sanitizers have some
  end
end)
