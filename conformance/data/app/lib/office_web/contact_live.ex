defmodule OfficeWeb.ContactLive.Index do
  use OfficeWeb, :live_view
  alias Office.Crm

  def mount(_params, _session, socket),
    do: {:ok, assign(socket, companies: Enum.map(Repo.all(Crm.Company), &{&1.name, &1.id}))}

  def handle_params(params, _url, socket) do
    {contacts, more?} = Crm.list_contacts(socket.assigns.scope, params)
    next = more? && Map.update(params, "page", 2, &(String.to_integer(&1) + 1))

    {:noreply,
     socket
     |> assign(form: to_form(params), next: next)
     |> stream(:contacts, contacts, reset: true)}
  end

  def handle_event("filter", params, socket),
    do:
      {:noreply,
       push_patch(socket, to: ~p"/contacts?#{Map.take(params, ~w(q status company_id))}")}

  def handle_event("delete", %{"id" => id}, socket) do
    contact = Repo.delete!(Crm.get_contact!(socket.assigns.scope, id))
    {:noreply, stream_delete(socket, :contacts, contact)}
  end

  def render(assigns) do
    ~H"""
    <.main title="Contacts" flash={@flash}>
      <.link navigate={~p"/contacts/new"}>New contact</.link>
      <.form for={@form} id="filters" phx-change="filter">
        <.input field={@form[:q]} label="Search" />
        <.input field={@form[:status]} label="Status" options={[Any: "", Lead: "lead", Customer: "customer"]} />
        <.input field={@form[:company_id]} label="Company" options={[{"Every company", ""} | @companies]} />
      </.form>
      <table>
        <thead>
          <tr>
            <th>Name</th><th>E-mail</th><th>Company</th><th>Status</th>
            <th><.link patch={~p"/contacts?sort=budget"}>Budget</.link></th><th></th>
          </tr>
        </thead>
        <tbody id="contacts" phx-update="stream">
          <tr :for={{id, contact} <- @streams.contacts} id={id}>
            <td><.link navigate={~p"/contacts/#{contact}"}>{contact.name}</.link></td>
            <td>{contact.email}</td>
            <td>{contact.company && contact.company.name}</td>
            <td>{Phoenix.Naming.humanize(contact.status)}</td>
            <td>${contact.budget}</td>
            <td>
              <.link navigate={~p"/contacts/#{contact}/edit"}>Edit</.link>
              <.link phx-click={JS.push("delete", value: %{id: contact.id})} data-confirm="Sure?">Delete</.link>
            </td>
          </tr>
        </tbody>
      </table>
      <.link :if={@next} patch={~p"/contacts?#{@next}"}>Next</.link>
    </.main>
    """
  end
end

defmodule OfficeWeb.ContactLive.Show do
  use OfficeWeb, :live_view

  def mount(%{"id" => id}, _session, socket),
    do: {:ok, assign(socket, contact: Office.Crm.get_contact!(socket.assigns.scope, id))}

  def render(assigns) do
    ~H"""
    <.main title={"Contact #{@contact.id}"} flash={@flash}>
      <dl>
        <dt>Name</dt><dd id="name">{@contact.name}</dd>
        <dt>Budget</dt><dd id="budget">{@contact.budget}</dd>
      </dl>
      <.link :if={@contact.company} href={~p"/companies/#{@contact.company}"}>{@contact.company.name}</.link>
      <.link navigate={~p"/contacts/#{@contact}/edit"}>Edit contact</.link>
    </.main>
    """
  end
end

defmodule OfficeWeb.ContactLive.Form do
  use OfficeWeb, :live_view
  alias Office.{Crm, Crm.Contact}

  def mount(params, _session, %{assigns: %{scope: scope}} = socket) do
    contact =
      if id = params["id"],
        do: Crm.get_contact!(scope, id),
        else: %Contact{user_id: scope.user.id}

    companies = Enum.map(Repo.all(Crm.Company), &{&1.name, &1.id})

    {:ok,
     assign(socket,
       contact: contact,
       companies: companies,
       form: to_form(Contact.changeset(contact, %{}))
     )}
  end

  def handle_event("validate", %{"contact" => attrs}, socket),
    do:
      {:noreply, assign(socket, form: to_form(Contact.changeset(socket.assigns.contact, attrs)))}

  def handle_event("save", %{"contact" => attrs}, socket) do
    case Repo.insert_or_update(Contact.changeset(socket.assigns.contact, attrs)) do
      {:ok, _} ->
        {:noreply,
         socket |> put_flash(:info, "Contact saved") |> push_navigate(to: ~p"/contacts")}

      {:error, changeset} ->
        {:noreply, assign(socket, form: to_form(changeset))}
    end
  end

  def render(assigns) do
    ~H"""
    <.main title="Contact" flash={@flash}>
      <.form for={@form} id="contact-form" phx-change="validate" phx-submit="save">
        <.input field={@form[:name]} label="Name" />
        <.input field={@form[:email]} label="Email" />
        <.input field={@form[:status]} label="Status" options={[Lead: :lead, Customer: :customer]} />
        <.input field={@form[:company_id]} label="Company" options={[{"None", ""} | @companies]} />
        <button>Save</button>
      </.form>
    </.main>
    """
  end
end
