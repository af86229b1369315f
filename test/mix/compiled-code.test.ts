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

  def changeset(boat) do
    boat
    |> Ecto.Changeset.validate_inclusion(:code, codes())
    |> Ecto.Changeset.validate_format(:code, ~r/^[a-z]+$/)
    |> Ecto.Changeset.validate_length(:code, min: 4, max: 9)
    |> Ecto.Changeset.validate_length(:name, min: 7)
  end

  defp codes, do: ~w(sloop yawl)
end`;

test("compiled code tells the parents that it assumes, the texts for a role and a field's rules", async () => {
  const body = `
    for file <- ~w(shared facts/compiled facts/templates facts/validations),
      do: Code.require_file(file <> ".exs", ${JSON.stringify(SCRIPTS)})
    folder = Path.dirname(hd(System.argv()))
    [{page, beam}] = Code.compile_string(text)
    File.write!(Path.join(folder, "#{page}.beam"), beam)
    Code.prepend_path(folder)
    :code.delete(page)
    parents = for {:boat, name} <- Pipewright.Templates.unguarded([page]), do: name
    changeset = Pipewright.Compiled.bodies({page, :changeset, 1}, [page])
    rules = Enum.sort(Pipewright.Validations.of(changeset, page, :code, [page]))
    texts = Pipewright.Templates.texts_by_role([page], ~w(admin purser))
    Enum.map_join([parents, texts, rules], " ", &inspect/1)`;
  expect(await mapInElixir(body, [PAGE])).toEqual([
    '[:harbour] %{"admin" => ["Scuttle"], "purser" => ["Wages"]} ' +
      '[formats: ["^[a-z]+$"], minLength: 4, values: ["sloop", "yawl"]]',
  ]);
});
