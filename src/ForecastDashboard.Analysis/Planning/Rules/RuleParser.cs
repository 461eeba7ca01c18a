using System.Globalization;
using Pidgin;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A rule as written. It has either a driver or a formula.</summary>
internal sealed record ParsedRule(Name Line, Name? Driver, Name? Rate, Expression? Formula)
{
    public IReadOnlyList<Name> Per { get; init; } = [];

    /// <summary>The names that it reads.</summary>
    public IEnumerable<Name> Inputs => (Formula ?? Driver!).Nodes().Select(one => one.Node).OfType<Name>();
}

/// <summary>
/// Reads <c>line follows driver [as rate] [per columns]</c> and <c>line = formula [per columns]</c>. A name is one or
/// more words, or any text in double quotes.
/// </summary>
internal static class RuleParser
{
    public const int MaxLength = 1000;
    public const int MaxDepth = 20;

    private const string Quotes = "\"“”";

    private static readonly Parser<char, ParsedRule> Grammar = BuildRule();

    public static bool IsKeyword(string word) => word.ToUpperInvariant() is "FOLLOWS" or "AS" or "PER";

    public static bool IsQuote(char character) => Quotes.Contains(character);

    public static bool IsInWord(char character) => char.IsLetterOrDigit(character) || character is '_' or '&';

    /// <exception cref="RuleException">The text is not a rule, or is too long or too deep.</exception>
    public static ParsedRule Parse(string text)
    {
        RequireWithinLimits(text);
        var result = Grammar.Parse(text);
        if (result.Success)
            return result.Value;

        var error = result.Error!;
        var at = Math.Min(error.ErrorOffset, text.Length);
        var labels = error.Expected.Select(expected => expected.Label).OfType<string>();
        var wanted = string.Join(", or ", labels.Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("its end"));
        var found = at < text.Length ? $"\"{text[at]}\" cannot stand here" : "The rule stops short";
        var hint = at < text.Length ? " A name with signs or digits in it goes in double quotes." : "";
        throw new RuleException(new RuleError(at, at < text.Length ? 1 : 0, $"{found}. Expected {wanted}.{hint}"));
    }

    /// <summary>The grammar recurses only at brackets, so their depth bounds its stack.</summary>
    private static void RequireWithinLimits(string text)
    {
        if (text.Length > MaxLength)
        {
            var message = $"A rule can have {MaxLength} characters at most. Move part of it into a memo line.";
            throw new RuleException(new RuleError(MaxLength, text.Length - MaxLength, message));
        }

        var depth = 0;
        var isQuoted = false;
        foreach (var (at, character) in text.Index())
        {
            isQuoted ^= IsQuote(character);
            if (!isQuoted && character is '(' or ')')
                depth += character == '(' ? 1 : -1;
            if (depth <= MaxDepth)
                continue;
            var message = $"Brackets can nest {MaxDepth} deep at most. Move part of the rule into a memo line.";
            throw new RuleException(new RuleError(at, 1, message));
        }
    }

    private static Parser<char, ParsedRule> BuildRule()
    {
        var name = BuildName();
        var rate = Keyword("as").Then(name).Optional();
        var follows = Keyword("follows").Then(Map((driver, named) => (driver, named.GetValueOrDefault()), name, rate));
        var formula = Sign("=").Then(BuildFormula(name));
        var per = Keyword("per").Then(name.SeparatedAtLeastOnce(Sign(","))).Optional();
        Parser<char, ParsedRule> RestOf(Name line) =>
            OneOf(
                follows.Select(named => new ParsedRule(line, named.driver, named.Item2, null)),
                formula.Select(expression => new ParsedRule(line, null, null, expression))
            );

        var rule = Map(
            (parsed, columns) => parsed with { Per = [.. columns.GetValueOrDefault([])] },
            name.Then(RestOf),
            per
        );
        return SkipWhitespaces.Then(rule).Before(End.Labelled("the end of the rule"));
    }

    private static Parser<char, Name> BuildName()
    {
        var letters = Map(
            (first, rest) => first + rest,
            Token(first => char.IsLetter(first) || first == '_'),
            Token(IsInWord).ManyString()
        );
        var word = Try(letters.Assert(text => !IsKeyword(text)));
        var laterWords = Try(Whitespace.SkipAtLeastOnce().Then(word)).Many();
        var bare = Map((first, rest) => string.Join(' ', rest.Prepend(first)), word, laterWords);

        var quote = Token(IsQuote);
        var inner = Token(character => !IsQuote(character)).Or(Try(quote.Then(quote))).ManyString();
        var quoted = inner.Between(quote, quote.Labelled("a closing quote"));
        var placed = Map(
            (start, text, end) => new Name(text, start, end - start),
            CurrentOffset,
            Lookahead(Token(first => IsQuote(first) || IsInWord(first))).Labelled("a name").Then(quoted.Or(bare)),
            CurrentOffset
        );
        return placed.Before(SkipWhitespaces);
    }

    private static Parser<char, Expression> BuildFormula(Parser<char, Name> name)
    {
        Parser<char, Expression> formula = null!;
        var inner = Rec(() => formula);
        var arguments = inner.SeparatedAtLeastOnce(Sign(",")).Between(Sign("("), Sign(")"));
        var lineOrCall = Map(
            (named, given) => given.HasValue ? (Expression)new Call(named, [.. given.Value]) : named,
            name,
            arguments.Optional()
        );
        var atom = OneOf(BuildNumber(), inner.Between(Sign("("), Sign(")")), lineOrCall);

        // As in mathematics, -2^2 is -4, and 2^3^2 is 2^9.
        var isNegated = OneOf(Sign("-").ThenReturn(true), Sign("+").ThenReturn(false))
            .Many()
            .Select(signs => signs.Count(isMinus => isMinus) % 2 == 1);
        var factor = Map((negated, operand) => (negated, operand), isNegated, atom);
        var power = factor.SeparatedAtLeastOnce(Sign("^")).Select(RaiseFromTheRight);

        var product = Chain(power, ("*", Operator.Multiply), ("/", Operator.Divide));
        var sum = Chain(product, ("+", Operator.Add), ("-", Operator.Subtract));
        formula = Chain(
            sum,
            ("<=", Operator.LessOrEqual),
            (">=", Operator.GreaterOrEqual),
            ("<>", Operator.NotEqual),
            ("<", Operator.Less),
            (">", Operator.Greater),
            ("=", Operator.Equal)
        );
        return formula;
    }

    private static Parser<char, Expression> BuildNumber()
    {
        static bool TryRead(string digits, out double value) =>
            double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);

        var digits = Token(character => char.IsAsciiDigit(character) || character == '.').AtLeastOnceString();
        var number = digits.Assert(text => TryRead(text, out _)).Labelled("a number").Before(SkipWhitespaces);
        return Map(
            (text, percent) =>
            {
                var value = double.Parse(text, CultureInfo.InvariantCulture);
                return (Expression)new Constant(percent.HasValue ? value / 100 : value);
            },
            number,
            Sign("%").Optional()
        );
    }

    private static Expression RaiseFromTheRight(IEnumerable<(bool IsNegated, Expression Operand)> factors)
    {
        Expression? result = null;
        foreach (var (isNegated, operand) in factors.Reverse())
        {
            result = result is null ? operand : new Operation(Operator.Power, operand, result);
            if (isNegated)
                result = new Operation(Operator.Subtract, new Constant(0), result);
        }

        return result!;
    }

    private static Parser<char, Expression> Chain(
        Parser<char, Expression> operand,
        params (string Sign, Operator Operator)[] operators
    )
    {
        var sign = OneOf(operators.Select(one => Sign(one.Sign).ThenReturn(one.Operator)));
        var later = Map((op, right) => (op, right), sign, operand).Many();
        return Map(
            (first, rest) => rest.Aggregate(first, (left, next) => new Operation(next.op, left, next.right)),
            operand,
            later
        );
    }

    private static Parser<char, string> Sign(string sign) =>
        Try(String(sign)).Labelled($"\"{sign}\"").Before(SkipWhitespaces);

    private static Parser<char, string> Keyword(string word) =>
        Try(CIString(word).Before(Not(Token(IsInWord)))).Labelled($"\"{word}\"").Before(SkipWhitespaces);
}
