-- Copyright (C) 2026 The ikm developers
-- SPDX-License-Identifier: GPL-3.0-or-later

-- Shapes makeinfo's DocBook into the page doc/reference.md.

local functions = pandoc.List()

local function link_to(name)
  return pandoc.Link(pandoc.Code(name), "#" .. name)
end

local function heading(header)
  if header.identifier ~= "Top" then
    functions:insert(pandoc.utils.stringify(header))
    return pandoc.Header(2, header.content)
  end
  return {}
end

-- A name that is not set as code stands under "See also".
local function word(text)
  local name, rest = text.text:match("^([%w_]+)([,.])$")
  if name and name:match("^ikm_") and functions:includes(name) then
    return { link_to(name), pandoc.Str(rest) }
  end
end

-- GitHub's Markdown has no list of definitions.
local function definitions(list)
  return pandoc.BulletList(list.content:map(function(item)
    local term, blocks = item[1], item[2][1] or pandoc.List()
    term:insert(pandoc.Str(":"))
    if blocks[1] and blocks[1].t == "Para" then
      term:insert(pandoc.Space())
      term:extend(blocks:remove(1).content)
    end
    blocks:insert(1, pandoc.Para(term))
    return blocks
  end))
end

-- With a class, a block is fenced.
local function example(block)
  return pandoc.CodeBlock(block.text, { class = "text" })
end

local function front(page)
  local contents = pandoc.List()
  for _, name in ipairs(functions) do
    contents:extend({ pandoc.Str(" ·"), pandoc.Space(), link_to(name) })
  end
  contents:remove(1)
  contents:remove(1)
  local blocks = pandoc.read("# Reference\n\nThese are the texts that `help` "
    .. "shows. `make reference` writes this page from them.", "gfm").blocks
  return pandoc.Pandoc(blocks .. { pandoc.Para(contents) } .. page.blocks)
end

return {
  { Header = heading },
  { Str = word, DefinitionList = definitions, CodeBlock = example },
  { Pandoc = front },
}
