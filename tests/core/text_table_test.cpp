#include "support.hpp"

namespace tests {
namespace {

using Texts = std::vector<std::pair<std::string, std::string>>;  // a file's name, and its content

void check_all_read_as(const Table& wanted, const ReadOptions& options, const Texts& texts) {
    for (const auto& named : texts) {
        INFO(named.second);
        Table table;
        const std::string error =
            error_of([&] { table = parse_document(named.second, named.first, options).table; });
        CHECK(error == "");
        if (!error.empty()) continue;
        CHECK(table.kind == wanted.kind);
        if (table.kind != wanted.kind) continue;
        table = in_form(table, wanted.form);
        CHECK(is_exact(table));
        const std::vector<Place> all = places(wanted);
        CHECK(std::all_of(all.begin(), all.end(), [&](const Place& place) {
            return value_at(table, place) == entry(wanted, place);
        }));
    }
}

}  // namespace

TEST_CASE("numbers are read in the spelling of each language") {
    check_all_read_as(
        gregory(3), {.kind = Kind::rule, .order = 3},
        {{"a.f90", "real(wp), parameter :: w(2) = (/ 5.0_wp/12.0_wp, &  ! first\n  & 13._WP / 1.2D+001 /)"},
         {"a.f", "      DATA W / 5.D0, 13.D0, 12.D0 /\n"},
         {"a.mpl", "w[1] := 0.5e1 / 0.12e2; w[2] := 0.13e2/0.12e2;"},
         {"a.m", "w = [5 13]/12; % w = [1 2 3]"},
         {"a.m", "w = [5 / 12 ...\n +13/12];"},
         {"a.jl", "weights = SVector(T(5//12), 1300//Int128(12)//Int128(10)^2)"},
         {"a.jl", "x = 2\nω = [5(x-1)//12, 13//12]"},
         {"a.py", "w = np.array([5./12., 13_000 / 12_000])  # 2 weights"},
         {"a.py", "w = [Fraction(5, 12), Fraction('13/12')]"},
         {"a.c", "/* {1, 2} */ static const double w[2] = {5.0/12, -(-13./12.),}; // 3"},
         {"a.rs", "const W: [f64; 2] = [5.0/12.0, 13.0/12.0];"},
         {"a.tex", R"($w_0 = \frac{5}{12},\; w_1 = \tfrac{1.3\times10^{1}}{12}$)"},
         {"a.tex", R"(\frac5{12} & \frac{13}{12} \\)"},
         {"a.txt", "5\n12\n13\n12\n"},
         {"a.txt", "5 13\n12 12\n"},
         {"a.txt", "w₁ = 5⁄12\nw₂ = 13⁄12"},
         {"a.txt", "corrections: −1/12, 1/12"},
         {"a.txt", "-7/12 1/12"},
         {"a.txt", "5/12\n\n13/12\n"},
         {"a.csv", "node,weight\n0,5/12\n1,13/12\n"},
         {"a.csv", "Gregory's rule\r\n\"5/12\";\"13/12\";\"1\"\r\n"},
         {"a.md", "| 5/12 | 13/12 |\n"}});
    CHECK(parse_document("w = 0.1234567890 1234567890 d0, 1.5d0", "a.f90", {.kind = Kind::rule})
              .table.weights.front() == q("0.12345678901234567890"));
    CHECK(parse_document("0,375\n1,1667\n0,9583", "a.csv", {.kind = Kind::rule}).table.weights ==
          list("0.375 1.1667 0.9583"));
}

TEST_CASE("an operator is read in each usual layout") {
    const std::string h = "H = [17/48 59/48 43/48 49/48];\n";
    const std::string d =
        "-24/17 59/34 -4/17 -3/34 0 0; -1/2 0 1/2 0 0 0; 4/43 -59/86 0 59/86 -4/43 0; 3/98 0 -59/98 0 32/49 "
        "-4/49";
    check_all_read_as(
        sbp(4), {.order = 4},
        {{"a.m", h + "D = [" + d + "];"},
         {"a.m", h + "Q = [" + d + "];"},
         {"a.m", "Hinv = diag([48/17 48/59 48/43 48/49]);\nD = [" + d + "]/dx;\nstencil = [2/3 -1/12];"},
         {"a.m", h + "Q = [0 59/96 -1/12 -1/32; -59/96 0 59/96 0; 1/12 -59/96 0 59/96; 1/32 0 -59/96 0];"},
         {"a.m", h + "Q(1,2) = 59/96; Q(1,3) = -1/12; Q(1,4) = -1/32; Q(2,3) = 59/96; Q(3,4) = 59/96;"},
         {"a.py",
          "h = [17/48, 59/48, 43/48, 49/48]\nq[0][0] = -1/2; q[0][1] = 59/96; q[0][2] = -1/12; q[0][3] = "
          "-1/32\nq[1][2] = 59/96; q[2][3] = 59/96"},
         {"a.txt",
          "h11 = 17/48, h22 = 59/48, h33 = 43/48, h44 = 49/48\nq12 = 59/96 q13 = -1/12 q14 = -1/32\nq23 = "
          "59/96 q24 = 0 q34 = 59/96"},
         {"a.f90",
          "sigma = (/ 17d0/48, 59d0/48, 43d0/48, 49d0/48 /)\nq(1,1) = -24d0/17; q(2,1) = 59d0/34; q(3,1) = "
          "-4d0/17; q(4,1) = -3d0/34\n"
          "q(1,2) = -.5d0; q(3,2) = .5d0\nq(1,3) = 4d0/43; q(2,3) = -59d0/86; q(4,3) = 59d0/86; q(5,3) = "
          "-4d0/43\n"
          "q(1,4) = 3d0/98; q(3,4) = -59d0/98; q(5,4) = 32d0/49; q(6,4) = -4d0/49"},
         {"a.m",
          h + "du(1) = -24/17*u(1) + 59/34*u(2) - 4/17*u(3) - 3/34*u(4);\ndu(2) = 0.5*u(3) - 0.5*u(1);\n"
              "du(3) = 4/43*(u(1) - u(5)) + 59/86*(u(4) - u(2));\ndu(4) = 3/98*u(1) - 59/98*u(3) + "
              "32/49*u(5) - 4/49*u(6);"},
         {"a.csv",
          "17/48,59/48,43/48,49/48\n\n-1/2,59/96,-1/12,-1/32\n-59/96,0,59/96\n1/12,-59/96,0,59/96,-1/12\n1/"
          "32,0,-59/96,0,2/3,-1/12\n"},
         {"a.tex",
          R"(H = \mathrm{diag}\left(\frac{17}{48}, \frac{59}{48}, \frac{43}{48}, \frac{49}{48}, 1, \dots\right)
                                    Q = \begin{pmatrix} -\frac12 & \frac{59}{96} & -\frac{1}{12} & \frac{-1}{32} \\ -\frac{59}{96} & 0 & \frac{59}{96} & 0 \\
                                    \frac{1}{12} & -\frac{59}{96} & 0 & \frac{59}{96} \\ \frac{1}{32} & 0 & -\frac{59}{96} & 0 \end{pmatrix})"}});
    check_all_read_as(narrow_second_derivative(), {.order = 2},
                      {{"a.m", "H = [1/2];\nD2 = [1 -2 1];\nS = [3/2 -2 1/2];"},
                       {"a.m", "H = [1/2];\nM = [1 -1];\nS = [-3/2 2 -1/2];"}});
}

TEST_CASE("every emitted file is read back as the same table") {
    for (const Table& table : specimens()) {
        Texts texts;
        for (const std::string_view language : languages())
            texts.emplace_back("emitted", emit(table, language));
        for (const auto& named : texts) {
            INFO(named.second);
            const Document again = parse_document(named.second, named.first);
            REQUIRE(again.table.kind == table.kind);
            const Table same_form = in_form(again.table, table.form);
            for (const Place& place : places(table))
                REQUIRE(abs(value_at(same_form, place) - entry(table, place)) < q("1e-13"));
        }
    }
}

TEST_CASE("no number is dropped in silence") {
    const Document document = parse_document("w = [3/8 7/6 23/24];\nother = [4 5];\nplot(3, 4)", "a.m");
    std::string reading;
    for (const std::string& line : document.reading) reading += line + "\n";
    CHECK_MESSAGE(contains(reading, "\"other\" was not used"), reading);
    CHECK_MESSAGE(contains(reading, "line 3"), reading);
    CHECK_REFUSED(parse_document("weight\nNaN\n7/6\n23/24", "a.csv"), "a.csv:2");
    CHECK_REFUSED(parse_document("w = [3/8, 7/6x, 23/24]", "a.py"), "a.py:1");
}

TEST_CASE("a text passes only if all its coefficients are checked or set aside") {
    const std::string table = "H = [1/2];\nD = [-1 1];\n";
    const auto report = [](const std::string& text, const ReadOptions& options = {}) {
        return verify(parse_document(text, "a.m", options));
    };
    for (const std::string& text : std::vector<std::string>{
             "H = [1/3];\nD = [-1 1];\n" + table, "D = [-1 2];\n" + table, table + "H(n) = 1/3;",
             table + "D(n,n-1:n) = [-1 1];", table + "D(n,:) = -fliplr(D(1,:));", table + "H_right = [0.51];",
             table + "other = [9 28 23];", table + "c = 0.33333333;",
             table + "for i in inner:\n du(i) = (u(i+1) - u(i-1)) / (3*h);\nend",
             table + "du(n) = u(n) + u(n-1);", table + "A = spdiags([-e e], [-1 1], n, n);",
             table + "B = Row(Frac(1, 3), k);", table + "put(k, 5/12, 13/12)", table + "Q = 0.4 * shift(n);",
             "H = [1/2, 1, ..., 1, 1/3];\nD = [-1 1];", "H = [1/3];\nH(1) = 1/2;\nD = [-1 1];"}) {
        INFO(text);
        const Report found = report(text);
        CHECK((found.verdict == Verdict::consistent && !found.unchecked.empty()));
    }
    for (const std::string& text : std::vector<std::string>{
             "n = 100; h = 1/(n-1); tol = 1e-10; cfl = 0.5;\n" + table + "plot(3, 4); subplot(2, 1, 1)",
             "H = zeros(n, 1); D(:,:) = 0;\n" + table, table + "offsets = [-1 0 1]; D = D / dx;",
             "Table 3.2, saved 01/02/2026\n\n" + table, "a = 1/4;\nH = [2*a];\nD = [-1 1];",
             "H = [1/2, 1, ..., 1, 1/2];\nD = [-1 1];", table + "Hinv = [2];"}) {
        INFO(text);
        CHECK(report(text).verdict == Verdict::exact);
    }
    const Report two = report("H = [1/3];\nD = [-1 1];\n" + table);
    CHECK((two.unchecked.at(0).line == 1 && two.unchecked.at(0).name == "H"));
    CHECK(report("H = [1/3];\nD = [-1 1];\n" + table, {.ignored_lines = {{1, 2}}}).verdict == Verdict::exact);
    CHECK(report("H = [1/3];\nD = [-1 1];\n" + table, {.ignored_lines = {{3, 4}}}).verdict ==
          Verdict::refuted);
    CHECK(report(table + "old = [1/3 2/3];\nB(n) = 1/3;", {.roles = {{"old", "ignore"}, {"B", "ignore"}}})
              .verdict == Verdict::exact);
    CHECK(report(table, {.kind = Kind::norm}).verdict == Verdict::exact);
    // The middle of a list with both ends is part of it.
    CHECK(report("H = [1/2 1 7 1 1/2];\nD = [-1 1];").verdict == Verdict::refuted);
}

TEST_CASE("what emitted code says of its table is held to the proof") {
    const std::string code = emit(gregory(4), "cpp");
    const auto verdict = [&](const std::string& written, const std::string& changed) {
        std::string text = code;
        return verify(parse_document(text.replace(text.find(written), written.size(), changed), "t.hpp"))
            .verdict;
    };
    CHECK(verdict("least_nodes = 6", "least_nodes = 7") == Verdict::exact);
    CHECK(verdict("least_nodes = 6", "least_nodes = 5") == Verdict::consistent);
    CHECK(verdict("quadrature_order = 4", "quadrature_order = 3") == Verdict::exact);
    CHECK(verdict("quadrature_order = 4", "quadrature_order = 5") == Verdict::consistent);
    CHECK(verdict("error_constant = 0.02", "error_constant = 0.03") == Verdict::consistent);
}

TEST_CASE("a cell that is no weight is named") {
    for (const std::string cell : {"NaN", "n.a.", "N/A", "-", "?", "#N/A", "about 0.96"}) {
        for (const std::string& text : std::vector<std::string>{
                 "3/8\n7/6\n23/24\n" + cell + "\n", "3/8\n" + cell + "\n23/24\n",
                 "w\n" + cell + "\n7/6\n23/24\n", "3/8," + cell + ",23/24\n", "3/8;7/6;23/24;" + cell + "\n",
                 "i,w\n0,3/8\n1,7/6\n2,23/24\n3," + cell + "\n"}) {
            INFO(text);
            CHECK_REFUSED(parse_document(text, "a.csv", {.kind = Kind::rule}), "is not a number");
        }
    }
    CHECK_REFUSED(parse_document("w = [3/8, , 23/24]", "a.m"), "entry 2 of \"w\" is missing");
}

TEST_CASE("a column beside the weights does not hide them") {
    check_all_read_as(gregory(4), {.kind = Kind::rule, .order = 4},
                      {{"a.csv", "weight,note\n3/8,end\n7/6,next one\n23/24,\n"},
                       {"a.csv", "3/8,a\n7/6,b\n23/24,c\n"},
                       {"a.csv", "name,w\na,3/8\nb,7/6\nc,23/24\n"},
                       {"a.csv", "3/8,\n7/6,\n23/24,\n"},
                       {"a.json", R"({"format": 1, "kind": "Rule", "weights": ["3/8", "7/6", "23/24",],})"}});
}

TEST_CASE("text that leaves a choice, or is broken, is refused") {
    CHECK_REFUSED(parse_document("a = [3/8 7/6 23/24]\nb = [5/12 13/12]", "a.m"), "--role");
    CHECK(parse_document("a = [3/8 7/6 23/24]\nb = [5/12 13/12]", "a.m", {.roles = {{"b", "weights"}}})
              .table.weights == gregory(3).weights);
    CHECK_REFUSED(parse_document("\n\n\\frac{17}{48} & \\frac{59}{48", "norm.tex"),
                  R"(norm.tex:3: "\frac{59}{48" has no closing brace)");
    CHECK_REFUSED(parse_document("w = [1/0, 1]", "a.m"), R"(a.m:1: "1/0" divides by zero)");
    CHECK_REFUSED(parse_document("w = [2^2^2^2^2^2^2, 1]", "a.m"), "limit");
    CHECK_REFUSED(parse_document("h = [1/2]; q(1,2000000000) = 1", "a.m"), "limit");
    CHECK_REFUSED(parse_document("w = " + std::string(1000, '['), "a.m"), "limit");
    CHECK_REFUSED(parse_document("w = [3/8 7/6", "a.m"), R"(a.m:1: in "w", the bracket "[" is not closed)");
}

}  // namespace tests
