local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"
local target = require "cli.target"

---@param given private.Arguments
local function run(given)
  local path, words = paths.absolute(given.paths[1]), table.move(given.paths, 2, #given.paths, 1, {})
  local context = target.context(paths.folder(path), given):with { may_wait = true, print = console.write }
  local space = context.space
  space:allow(space.root)
  space:allow(path)
  -- An argument that names a file is a path from the working folder, as on any command line.
  for _, word in ipairs(words) do
    local named = word == "-" and word or core.kind_of(word) and paths.absolute(word)
    if named then
      space.arguments[word] = named
      space:allow(named:find("%.lua$") and paths.folder(named) or named)
    end
  end
  local extra =
    { arg = lists.merge(words, { [0] = paths.base(path) }), io = strict.frozen({ write = console.write }, "io") }
  scripts.call(context, scripts.load(context, path, scripts.globals(context, extra)), table.unpack(words))
end

---@type private.Command
return {
  rank = 150,
  summary = "run a free Lua script, such as a loop over scenarios",
  usage = "[OPTION]... FILE.lua [ARG...]",
  example = "sweep.lua my-inventory",
  options = lists.extend({ "strict", "verbose", "messages" }, arguments.limits),
  paths = { least = 1 },
  raw_tail = true,
  run = run,
}
