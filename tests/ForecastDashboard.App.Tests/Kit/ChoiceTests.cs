using Bunit;
using ForecastDashboard.App.Components;
using ForecastDashboard.App.Components.Kit;
using Microsoft.AspNetCore.Components.Web;
using MudBlazor;

namespace ForecastDashboard.App.Tests.Kit;

public sealed class ChoiceTests : IAsyncDisposable
{
    private readonly BunitContext _context = new();
    private readonly List<int?> _chosen = [];
    private readonly IRenderedComponent<MudPopoverProvider> _popovers;
    private readonly IRenderedComponent<Choice<int?>> _choice;

    public ChoiceTests()
    {
        _context.JSInterop.Mode = JSRuntimeMode.Loose;
        _context.Services.AddDashboardServices();
        _popovers = _context.Render<MudPopoverProvider>();
        _choice = _context.Render<Choice<int?>>(parameters =>
            parameters
                .Add(choice => choice.Label, "Year ends")
                .Add(choice => choice.Choices, [(null, "Never"), (6, "June")])
                .Add(choice => choice.Value, 6)
                .Add(choice => choice.ValueChanged, month => _chosen.Add(month))
        );
    }

    private string Shown => _choice.Find("[role=combobox]").GetAttribute("value");

    public ValueTask DisposeAsync() => _context.DisposeAsync();

    [Fact]
    public async Task A_choice_that_is_refused_gives_way_to_the_value_in_force()
    {
        await _choice.Find(".mud-input-control").MouseDownAsync(new MouseEventArgs());
        await (await _popovers.WaitForElementAsync("[role=option]")).ClickAsync();
        Assert.Equal([null], _chosen);
        Assert.Equal("Never", Shown);

        _choice.Render(parameters => parameters.Add(choice => choice.Value, 6));

        Assert.Equal("June", Shown);
    }

    [Fact]
    public void The_list_is_rendered_again_only_when_it_would_look_different()
    {
        _choice.Render();
        var renders = _choice.RenderCount;

        _choice.Render(parameters => parameters.Add(choice => choice.Choices, [(null, "Never"), (6, "June")]));
        Assert.Equal(renders, _choice.RenderCount);

        _choice.Render(parameters => parameters.Add(choice => choice.Choices, [(null, "Never"), (6, "Midsummer")]));
        Assert.Equal("Midsummer", Shown);
    }
}
