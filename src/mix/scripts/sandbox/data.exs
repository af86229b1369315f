defmodule Pipewright.Data do
  @moduledoc "The test's open transaction in each Ecto repo. Nothing in it is ever committed."

  @sandbox Ecto.Adapters.SQL.Sandbox
  @compile {:no_warn_undefined, [@sandbox, Ecto.Repo, Mox]}

  @doc "Removes Ecto's two-minute ownership timeout. Call this before the repos start."
  def lift_time_limits do
    for {app, _, _} <- Application.loaded_applications(),
        {key, config} <- Application.get_all_env(app),
        Keyword.keyword?(config) and config[:pool] == @sandbox do
      config = Keyword.put(config, :ownership_timeout, :infinity)
      Application.put_env(app, key, config, persistent: true)
    end
  end

  @doc "Shares the data with every process, and sets the point that `roll_back/1` returns to."
  def mark do
    if Code.ensure_loaded?(Mox), do: Mox.set_mox_global()
    running = if Code.ensure_loaded?(Ecto.Repo), do: Ecto.Repo.all_running(), else: []
    for repo <- running, is_atom(repo), function_exported?(repo, :query, 3), mark(repo), do: repo
  end

  defp mark(repo) do
    unless repo.config()[:pool] == @sandbox, do: refuse(repo)
    @sandbox.mode(repo, {:shared, self()})

    case query(repo, "SAVEPOINT pipewright") do
      # The test cannot use this repo, so neither can its pages.
      :not_owner -> false
      :ok -> reaches_from_outside?(repo) || refuse(repo)
      :error -> refuse(repo)
    end
  end

  # Checks that a process unrelated to the test, as the server's are, can use the connection.
  defp reaches_from_outside?(repo) do
    {_pid, ref} = spawn_monitor(fn -> exit({:shutdown, roll_back([repo])}) end)
    receive do: ({:DOWN, ^ref, _, _, reason} -> reason == {:shutdown, [:ok]})
  end

  defp refuse(repo) do
    throw(
      {:refused,
       "The test does not hold #{inspect(repo)} in a shared Ecto sandbox, so what you did in " <>
         "the browser could not be rolled back. In its case template, call " <>
         "`Ecto.Adapters.SQL.Sandbox.start_owner!(#{inspect(repo)}, shared: not tags[:async])`."}
    )
  end

  def roll_back(repos), do: Enum.map(repos, &query(&1, "ROLLBACK TO SAVEPOINT pipewright"))

  @doc "Throws if a repo lost its connection. Also keeps an idle transaction from being closed."
  def check(repos) do
    for repo <- repos, query(repo, "SELECT 1") == :not_owner do
      throw({:refused, "#{inspect(repo)} lost its connection, and with it the test's data."})
    end
  end

  # Without this option, the sandbox wraps the query in a savepoint whose release also drops ours.
  defp query(repo, sql) do
    repo.query(sql, [], sandbox_subtransaction: false, log: false) |> elem(0)
  rescue
    error -> if is_struct(error, DBConnection.OwnershipError), do: :not_owner, else: :error
  catch
    :exit, _ -> :error
  end
end
