-- What the Lua tests share. A test file runs under a stock lua5.4, from the project's root:
--
--   local t = require "tests.support"
--   t.test("what holds", function() t.equal(t.run("--version").status, 0) end)
--
-- REFCARBON names the command to test, and ONLY picks tests by a part of their name.
local t = {}

local function output_of(command)
  local pipe = assert(io.popen(command))
  local text = pipe:read "a"
  pipe:close()
  return (text:gsub("\n$", ""))
end

t.root = output_of "pwd"
t.command = os.getenv "REFCARBON" or t.root .. "/build/refcarbon"
local scratch, folders = output_of "mktemp -d", 0
local skip_mark = {}

setmetatable(t, {
  __gc = function()
    os.execute("rm -rf " .. scratch)
  end,
})

function t.quote(word)
  return "'" .. tostring(word):gsub("'", "'\\''") .. "'"
end

function t.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read "a"
end

function t.exists(path)
  local file <close> = io.open(path)
  return file ~= nil
end

function t.write(path, content)
  if not t.exists(path:match "^(.*)/") then
    os.execute("mkdir -p " .. t.quote(path:match "^(.*)/"))
  end
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(content))
end

-- A new folder with these files, by name.
function t.folder(files)
  folders = folders + 1
  local folder = scratch .. "/" .. folders
  os.execute("mkdir " .. folder)
  for name, content in pairs(files or {}) do
    t.write(folder .. "/" .. name, content)
  end
  return folder
end

-- Runs a shell line in a folder, with the command on the PATH. Gives {status, out, err}.
function t.shell(line, folder)
  local form = "cd %s && PATH=%s:$PATH && { %s\n} </dev/null 2>%s/stderr"
  local pipe =
    assert(io.popen(form:format(t.quote(folder or t.root), t.quote(t.command:match "^(.*)/"), line, scratch)))
  local out = pipe:read "a"
  local _, how, status = pipe:close()
  local err = t.read(scratch .. "/stderr")
  assert(not err:find "Sanitizer" and not err:find "runtime error:", err)
  return { status = how == "exit" and status or 128 + status, out = out, err = err, folder = folder }
end

-- Runs refcarbon in a folder, or in a new one with these files.
function t.run(arguments, where)
  return t.shell("refcarbon " .. arguments, type(where) == "table" and t.folder(where) or where)
end

-- The same, and it must succeed.
function t.ok(arguments, where)
  local ran = t.run(arguments, where)
  assert(ran.status == 0, ("refcarbon %s: status %d\n%s"):format(arguments, ran.status, ran.err))
  return ran
end

-- The same, and it must end with status 1, no result, and each of these texts in its message.
function t.refused(arguments, where, ...)
  local ran = t.run(arguments, where)
  assert(ran.status == 1 and ran.out == "", ("status %d\n%s%s"):format(ran.status, ran.out, ran.err))
  t.contains(ran.err, ...)
  return ran
end

-- CSV as a list of rows by column name, with numbers as numbers.
function t.csv(text)
  local rows, cells, header, at = {}, {}, nil, 1
  while at <= #text do
    local stop = at
    local cell
    if text:sub(at, at) == '"' then
      while text:sub(stop, stop) == '"' do
        stop = text:find('"', stop + 1, true) + 1
      end
      cell = text:sub(at + 1, stop - 2):gsub('""', '"')
    else
      stop = text:find("[,\r\n]", at) or #text + 1
      cell = text:sub(at, stop - 1)
    end
    cells[#cells + 1], at = cell, stop + (text:sub(stop, stop + 1) == "\r\n" and 2 or 1)
    if text:sub(stop, stop) ~= "," then
      local row = {}
      for i, name in ipairs(header or {}) do
        row[name] = tonumber(cells[i]) or cells[i]
      end
      rows[#rows + 1], header, cells = header and row, header or cells, {}
    end
  end
  return rows
end

-- The one row that has these cells.
function t.row(rows, wanted)
  local found = {}
  for _, row in ipairs(rows) do
    local fits = true
    for column, value in pairs(wanted) do
      fits = fits and row[column] == value
    end
    found[#found + 1] = fits and row or nil
  end
  if #found ~= 1 then
    local parts = {}
    for column, value in pairs(wanted) do
      parts[#parts + 1] = column .. "=" .. value
    end
    error(("%d rows have %s"):format(#found, table.concat(parts, " ")), 2)
  end
  return found[1]
end

-- The fossil total in kt CO2 of `run`, for one country and year.
function t.total(arguments, where)
  return t.row(t.csv(t.ok("run --format csv " .. arguments, where).out), { level = "total" }).co2_kt
end

function t.equal(got, wanted)
  if got ~= wanted then
    error(("got %s\nwanted %s"):format(got, wanted), 2)
  end
end

-- Within a share of the wanted value: 1e-9 unless told.
function t.near(got, wanted, share)
  if type(got) ~= "number" or math.abs(got - wanted) > (share or 1e-9) * math.abs(wanted) or got ~= got then
    error(("got %s, wanted %.15g"):format(got, wanted), 2)
  end
end

function t.contains(text, ...)
  for _, part in ipairs { ... } do
    if not text:find(part, 1, true) then
      error(("no %q in:\n%s"):format(part, text:sub(1, 3000)), 2)
    end
  end
end

function t.lacks(text, part)
  if text:find(part, 1, true) then
    error(("%q in:\n%s"):format(part, text), 2)
  end
end

function t.skip(reason)
  error({ [skip_mark] = reason })
end

-- The path of third-party reference data, which is not part of the project. Without it the test skips.
function t.shared(name)
  local path = (os.getenv "REFCARBON_DATA" or t.root .. "/../shared/data") .. "/" .. name
  return t.exists(path) and path or t.skip("no reference data: " .. name)
end

function t.test(name, body)
  if not name:find(os.getenv "ONLY" or "", 1, true) then
    return
  end
  local ok, problem = xpcall(body, function(raised)
    return type(raised) == "table" and raised
      or debug.traceback(tostring(raised), 2):gsub("\n%s*%[C%]: in function 'xpcall'.*", "")
  end)
  if ok then
    print("[       OK ] " .. name)
  elseif type(problem) == "table" then
    print(("[     SKIP ] %s: %s"):format(name, problem[skip_mark]))
  else
    print(("[     FAIL ] %s\n%s"):format(name, problem))
  end
end

return t
