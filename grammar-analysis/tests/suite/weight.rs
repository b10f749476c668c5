use grammar_analysis::Weight;

#[test]
fn a_long_product_does_not_underflow() {
    let product: Weight = std::iter::repeat_n(Weight::new(0.1), 5000).product();
    assert_eq!(product.to_f64(), 0.0);
    assert_eq!((product + product + product).to_string(), "3e-5000");
    assert!((product.ln() + 5000.0 * 10f64.ln()).abs() < 1e-9);
    assert!(product.is_close_to(Weight::parse("1e-5000").unwrap(), 1e-12));
    assert!(Weight::ZERO < product && product < Weight::new(1e-300));
    assert_eq!(product + Weight::ONE, Weight::ONE);
}

#[test]
fn arithmetic_is_that_of_f64_within_its_range() {
    let values = [0.0, 1e-150, 8e-78, 9e-78, 0.3, 1.0, 1.1e77, 1.2e77, 1e150];
    for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
        let (x, y) = (Weight::new(a), Weight::new(b));
        assert_eq!((x + y).to_f64(), a + b);
        assert_eq!((x * y).to_f64(), a * b);
        assert_eq!(x.cmp(&y), a.total_cmp(&b));
        assert!(b == 0.0 || (x / y).to_f64() == a / b);
    }
}

#[test]
fn zero_times_infinity_is_zero() {
    assert_eq!(Weight::ZERO * Weight::INFINITE, Weight::ZERO);
    assert_eq!(Weight::ONE + Weight::INFINITE, Weight::INFINITE);
    assert!(!Weight::INFINITE.is_close_to(Weight::ONE, 0.5));
}

#[test]
fn it_is_shown_to_so_many_significant_digits() {
    let shown =
        [0.0, 1.0, 2.0 / 3.0, 0.00012, 0.000012, 1e20].map(|it| Weight::new(it).to_string());
    assert_eq!(shown, ["0", "1", "0.666667", "0.00012", "1.2e-5", "1e20"]);
    assert_eq!(format!("{:.2}", Weight::new(0.999)), "1");
    assert_eq!(Weight::INFINITE.to_string(), "infinite");
    let tiny = Weight::parse("1e-99999999999999999999").unwrap();
    assert_eq!((tiny * tiny).to_string(), "below 1e-1000000000");
    assert_eq!((Weight::ONE / tiny).to_string(), "above 1e1000000000");
}
