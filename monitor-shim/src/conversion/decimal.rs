//! Exact decimal numbers. A double has 62 bits of fraction, more than any float of the host's.

/// The number 0.*digits* times ten to the `point`. No zero begins or ends the digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: Vec<u8>,
    pub point: i32,
}

impl Decimal {
    /// From the characters of its digits, which may begin and end with zeros.
    pub fn new(characters: &[u8], point: i32) -> Self {
        let digits = characters.iter().map(|digit| digit - b'0').collect();
        let mut number = Self { digits, point };
        number.trim();
        number
    }

    /// `integer` times two to the `exponent`.
    pub fn from_binary(integer: u64, exponent: i32) -> Self {
        let characters = integer.to_string();
        let mut number = Self::new(characters.as_bytes(), characters.len() as i32);
        (0..exponent).for_each(|_| number.double());
        (exponent..0).for_each(|_| number.halve());
        number
    }

    /// The nearest fraction of `bits` bits that is at least a half, and its power of two. The
    /// number must not be zero.
    pub fn into_binary(mut self, bits: u32) -> (u64, i32) {
        let mut exponent = 0;
        while self.point > 0 {
            self.halve();
            exponent += 1;
        }
        while self.point < 0 || self.digit(0) < 5 {
            self.double();
            exponent -= 1;
        }
        (0..bits).for_each(|_| self.double());
        let whole = (0..self.point).fold(0, |sum, place| sum * 10 + u64::from(self.digit(place)));
        let fraction = whole + u64::from(self.digit(self.point) >= 5);
        if fraction >> bits == 0 { (fraction, exponent) } else { (fraction / 2, exponent + 1) }
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// How many digits are significant.
    pub fn precision(&self) -> i32 {
        self.digits.len() as i32
    }

    /// The digits in `places`, counted from the first that is significant.
    pub fn text(&self, places: std::ops::Range<i32>) -> String {
        places.map(|place| char::from(b'0' + self.digit(place))).collect()
    }

    /// Keeps `count` digits, rounding a half upward.
    pub fn round(&mut self, count: i32) {
        let carry = u8::from(self.digit(count) >= 5);
        self.digits.truncate(count.max(0) as usize);
        self.multiply_and_add(1, carry);
    }

    fn digit(&self, place: i32) -> u8 {
        usize::try_from(place).ok().and_then(|place| self.digits.get(place)).copied().unwrap_or(0)
    }

    fn double(&mut self) {
        self.multiply_and_add(2, 0);
    }

    fn halve(&mut self) {
        self.point -= 1;
        self.multiply_and_add(5, 0);
    }

    /// `carry` is added to the last digit.
    fn multiply_and_add(&mut self, factor: u8, mut carry: u8) {
        for digit in self.digits.iter_mut().rev() {
            let product = *digit * factor + carry;
            (*digit, carry) = (product % 10, product / 10);
        }
        self.digits.insert(0, carry);
        self.point += 1;
        self.trim();
    }

    fn trim(&mut self) {
        let zeros = self.digits.iter().take_while(|&&digit| digit == 0).count();
        self.digits.drain(..zeros);
        while self.digits.pop_if(|digit| *digit == 0).is_some() {}
        self.point = if self.is_zero() { 0 } else { self.point - zeros as i32 };
    }
}
