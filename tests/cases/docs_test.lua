-- Runs the examples in the README and the docs, each page in a folder of its own.
--
-- A block after <!-- file: NAME --> is written as NAME. In a `console` block, each "$ " line is run,
-- and must print the lines after it; spacing does not count, and "..." stands for any lines.
local t = require "tests.support"

local function lines_of(text)
  local lines = {}
  for line in text:gmatch "[^\n]+" do
    lines[#lines + 1] = line:find "%S" and line:gsub("%s+", " "):match "^ ?(.-) ?$" or nil
  end
  return lines
end

local function matches(wanted, got, i, j)
  if wanted[i] == "..." then
    return matches(wanted, got, i + 1, j) or (got[j] ~= nil and matches(wanted, got, i, j + 1))
  end
  return wanted[i] == got[j] and (wanted[i] == nil or matches(wanted, got, i + 1, j + 1))
end

local function run_console(block, folder)
  for command, wanted in (block:gsub("\n%$ ", "\n\0"):gsub("^%$ ", "\0")):gmatch "\0([^\n]*)\n([^\0]*)" do
    local got = t.shell(("{ %s\n} 2>&1"):format(command), folder).out
    assert(matches(lines_of(wanted), lines_of(got), 1, 1), ("$ %s\nprints:\n%s\nand not:\n%s"):format(command, got, wanted))
  end
end

-- By the names that links give them.
local function headings_of(page)
  local names = {}
  for heading in ("\n" .. t.read(page)):gmatch "\n#+ ([^\n]*)" do
    names[heading:lower():gsub("[^-%w_ ]", ""):gsub(" ", "-")] = true
  end
  return names
end

for page in t.shell("ls *.md docs/*.md").out:gmatch "%S+" do
  t.test(page, function()
    local text, folder = t.read(page), t.folder()
    t.shell(("ln -s %s/scripts %s/engine ."):format(t.root, t.root), folder)
    for before, language, block in ("\n" .. text):gmatch "([^\n]*)\n+```(%a*)\n(.-\n)```" do
      local name = before:match "^<!%-%- file: (%S+) %-%->$"
      if name then
        t.write(folder .. "/" .. name, block)
      elseif language == "console" then
        run_console(block, folder)
      elseif language == "lua" then
        assert(load(block) or load("return {" .. block .. "}"), "not Lua:\n" .. block)
      end
    end
    for link, heading in text:gmatch "%]%(([^)#:]*)#?([^):]*)%)" do
      local target = link == "" and page or (page:match "^.*/" or "") .. link
      assert(t.exists(target), "no such file: " .. link)
      assert(heading == "" or headings_of(target)[heading], ("no such heading: %s#%s"):format(link, heading))
    end
  end)
end

t.test("the Lua reference names every function and method of the public API", function()
  local pages = t.shell("cat docs/*.md").out
  for class, separator, name in t.read("scripts/refcarbon.d.lua"):gmatch "\nfunction (%a+)([.:])([%w_]+)" do
    t.contains(pages, (class == "rc" and "rc" or "") .. separator .. name)
  end
end)
