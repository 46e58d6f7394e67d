-- Each case prints what record/ holds for it, and ends with the same status. README.md has the rules.
local t = require "tests.support"
local cases = require "tests.release.cases"
local compare = require "tests.release.compare"
local workspace = require "tests.release.workspace"

local modules = ("export LUA_CPATH=%s; "):format(t.quote(workspace.prefix .. "/lib/lua/5.4/?.so"))

-- A record is "$ LINE", "status N" and the output, for each case in turn.
local function read_record(path)
  local record, text = {}, t.shell("gzip -dcf " .. t.quote(path)).out
  for line, status, out in ("\n" .. text):gsub("\n%$ ", "\n\0"):gmatch "\0([^\n]*)\nstatus (%d+)\n([^\0]*)" do
    record[line] = { status = tonumber(status), out = out }
  end
  return record
end

local function difference(line, old, new)
  if not old then
    return "the record lacks this case"
  elseif old.status ~= new.status then
    return ("the status was %d, and is now %d\n%s"):format(old.status, new.status, new.err)
  end
  local format = line:match "%-%-format (%a+)" or line:match "cat %S+%.(csv)$" or line:match "cat %S+%.(json)$" or "lines"
  local out = line:find "ledger%.csv$" and new.out:gsub("[^\n]*,emission_factor,[^\n]*\n", "") or new.out
  return compare[format](old.out, out)
end

local folder = workspace.new()
for _, group in ipairs(cases) do
  local path = ("%s/record/%s.txt%s"):format(workspace.here, group.name, group.is_packed and ".gz" or "")
  local record, entries = read_record(path), {}
  for _, line in ipairs(group) do
    t.test(group.name .. ": " .. line, function()
      local ran = t.shell(modules .. line, folder .. "/" .. (group.folder or ""))
      local found = difference(line, record[line], ran)
      if found and os.getenv "RECORD" then
        record[line] = ran
      elseif found then
        error(found, 0)
      end
    end)
    if record[line] then
      entries[#entries + 1] = ("$ %s\nstatus %d\n%s"):format(line, record[line].status, record[line].out)
    end
  end
  if os.getenv "RECORD" then
    t.write(folder .. "/record", table.concat(entries))
    assert(t.shell(("%s <record >%s"):format(group.is_packed and "gzip -9n" or "cat", t.quote(path)), folder).status == 0)
  end
end
