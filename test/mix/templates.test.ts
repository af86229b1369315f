import { expect, test } from "vitest";
import { SCRIPTS } from "../../src/mix/scripts.ts";
import { mapInElixir } from "../support/elixir.ts";

const PAGE = `defmodule Page do
  def render(%{boat: boat, user: user}) do
    [
      boat.harbour.name,
      if(boat.skipper, do: boat.skipper.name),
      boat.yard && boat.yard.name,
      if(user.is_admin, do: ~s(<button class="red">\\n Scuttle </button>)),
      if(user.role == :purser, do: "<a>Wages</a>", else: "<a>Ask</a>"),
      if(!user.is_admin, do: "<a>Apply</a>"),
      if(user.is_admin or boat.user_id == user.id, do: "<a>Edit</a>")
    ]
  end
end`;

test("compiled code tells which parents it assumes, and what it shows to a role", async () => {
  const body = `
    for file <- ~w(shared facts/compiled facts/templates),
      do: Code.require_file(file <> ".exs", ${JSON.stringify(SCRIPTS)})
    folder = Path.dirname(hd(System.argv()))
    [{page, beam}] = Code.compile_string(text)
    File.write!(Path.join(folder, "#{page}.beam"), beam)
    Code.prepend_path(folder)
    :code.delete(page)
    parents = for {:boat, name} <- Pipewright.Templates.unguarded([page]), do: name
    inspect({parents, Pipewright.Templates.texts_by_role([page], ~w(admin purser))})`;
  expect(await mapInElixir(body, [PAGE])).toEqual([
    '{[:harbour], %{"admin" => ["Scuttle"], "purser" => ["Wages"]}}',
  ]);
});
